// Made-up data. A fixed seed gives the same board on every start.
const people = [
  'Amber Otter', 'Cobalt Heron', 'Jade Lynx', 'Coral Finch', 'Indigo Marten', 'Olive Badger', 'Ruby Kestrel',
  'Slate Walrus',
]
const avatarHues = [35, 215, 155, 10, 255, 80, 340, 195]
const labels = ['bug', 'design', 'feature', 'speed', 'api', 'docs']
const tasks = [
  'Speed up', 'Redesign', 'Add tests for', 'Translate', 'Fix focus order in', 'Handle timeouts in', 'Document',
  'Add an empty state to', 'Remove dead code from', 'Track errors in', 'Add shortcuts to', 'Fix dark mode in',
]
const areas = [
  'the checkout', 'the search page', 'invoice exports', 'the sign-up form', 'team settings', 'the audit log',
  'file uploads', 'the billing page', 'email digests', 'the usage chart', 'saved filters', 'the import wizard',
  'webhooks', 'the mobile menu', 'the activity feed',
]
const places = ['', ' for guests', ' for admins']
const descriptions = [
  'Agree on the scope in the comments, and check the result on a slow connection before release.',
  'Several customers have asked for this. Start with the smallest change that helps them.',
  'This came out of the last review. It needs a line in the release notes.',
]
const remarks = [
  'I can reproduce this on staging.', 'The first half is merged. The rest needs a migration.',
  'Could we split this in two?', 'Support has had three reports about it this week.',
  'The design is ready for a look.', 'This should go out behind a flag.',
]

const ISSUES = 360
const ON_BOARD = 32

function createRandom(seed: number) {
  return (below: number) => {
    seed = seed * 48271 % 2147483647
    return seed % below
  }
}

export function createSampleData() {
  const random = createRandom(2718)
  const somebody = () => 1 + random(people.length)
  const titles = tasks.flatMap(task => areas.flatMap(area => places.map(place => `${task} ${area}${place}`)))

  const issues = Array.from({ length: ISSUES }, (_, index): Issue => {
    const title = titles.splice(random(titles.length), 1)[0]!
    return {
      id: index + 1,
      title,
      description: descriptions[index % descriptions.length]!,
      status: index < ON_BOARD ? boardStatuses[random(boardStatuses.length)]! : 'backlog',
      place: -index,
      points: [1, 2, 3, 5, 8][random(5)]!,
      assigneeId: somebody(),
      reporterId: somebody(),
      labelIds: [...new Set([1 + random(labels.length), 1 + random(labels.length)])],
      deleted: false,
    }
  })

  const commentsOn = (issue: Issue): IssueComment[] => [
    ...Array.from({ length: 2 + random(2) }, (_, index) =>
      ({ authorId: somebody(), text: remarks[(issue.id + index) % remarks.length]!, private: false })),
    ...issue.id <= ON_BOARD
      ? [{ authorId: issue.assigneeId, text: `Ask for an early review of #${issue.id}.`, private: true }]
      : [],
  ].map((comment, index) => ({ id: `${issue.id}-${index}`, issueId: issue.id, postedAt: index, ...comment }))

  return {
    people: people.map((name, index): Person => ({ id: index + 1, name, hue: avatarHues[index]! })),
    labels: labels.map((name, index): Label => ({ id: index + 1, name, hue: [355, 290, 220, 30, 165, 195][index]! })),
    issues: new Map(issues.map(issue => [issue.id, issue])),
    comments: issues.flatMap(commentsOn),
  }
}
