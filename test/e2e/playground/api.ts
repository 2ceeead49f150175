import { expect, it } from 'vitest'
import type { Issue, IssueComment } from '../../../playground/shared/types/board.ts'
import type { Playground } from './support/app.ts'

export function apiTests({ api, read, foundIds }: Playground) {
  const everything = () => Promise.all(['workspace', 'issues?ids=1,10', 'issues/1/comments'].map(path => read(path)))

  it('answers a batch with the issues that exist', async () => {
    expect((await read<Issue[]>('issues?ids=2,999,7')).map(issue => issue.id)).toEqual([2, 7])
  })

  it('finds the issues that have every word, in any case and order', async () => {
    expect(await foundIds('q=UPLOADS+lan-1+speed&status=done')).toEqual([1])
  })

  it('filters by status and assignee', async () => {
    const ids = await foundIds('status=todo&assignee=1')
    const issues = await read<Issue[]>(`issues?ids=${ids}`)
    expect(new Set(issues.map(issue => `${issue.status} ${issue.assigneeId}`))).toEqual(new Set(['todo 1']))
  })

  it('gives a private comment to its author only', async () => {
    const { assigneeId } = (await read<Issue[]>('issues?ids=5'))[0]!
    const note = (await read<IssueComment[]>('issues/5/comments', assigneeId)).find(comment => comment.private)!
    expect(note.authorId).toBe(assigneeId)
    expect(await read('issues/5/comments', assigneeId % 8 + 1)).not.toContainEqual(note)
  })

  it.each([
    ['PATCH', 'people/1', { name: 'x'.repeat(41) }, 400],
    ['PATCH', 'people/1', ['name'], 400],
    ['PATCH', 'people/99', { name: 'Nobody' }, 404],
    ['PATCH', 'issues/1', { title: 7 }, 400],
    ['PATCH', 'issues/1', { title: 'Half valid', status: 'toString' }, 400],
    ['PATCH', 'issues/1', { assigneeId: '1' }, 400],
    ['PATCH', 'issues/1', { deleted: 'yes' }, 400],
    ['PATCH', 'issues/1e1', { deleted: true }, 404],
    ['GET', 'issues?ids=1,x', undefined, 400],
    ['GET', 'issues', undefined, 400],
    ['GET', 'notes?userId=2', undefined, 409],
    ['POST', 'issues/1/comments?userId=1', undefined, 400],
    ['POST', 'issues/1/comments?userId=2', { text: 'As someone else' }, 409],
    ['POST', 'issues/1/comments?userId=1', { text: 'Fine', id: 7 }, 400],
    ['POST', 'issues/1/comments?userId=1', { text: 'With the id of another', id: '2-0' }, 400],
    ['POST', 'issues?userId=1', { title: 'Nowhere', place: 'top' }, 400],
    ['PATCH', 'issues/1', { place: '1' }, 400],
    ['PATCH', 'issues', { issues: 1 }, 400],
    ['PATCH', 'issues', { issues: [{ id: 1, title: 'Half valid' }, { id: 10, status: 'nowhere' }] }, 400],
    ['PATCH', 'issues', { issues: [{ id: 1, deleted: true }, null] }, 400],
    ['GET', 'board?status=nowhere', undefined, 400],
    ['POST', 'issues?userId=1', { title: ' ' }, 400],
    ['POST', 'issues?userId=2', { title: 'As someone else' }, 409],
    ['PUT', 'session', { userId: 0 }, 400],
  ])('refuses %s /api/%s with %j, and changes nothing', async (method, path, body, status) => {
    const before = await everything()
    expect((await api(path, method, body)).status).toBe(status)
    expect(await everything()).toEqual(before)
  })
}
