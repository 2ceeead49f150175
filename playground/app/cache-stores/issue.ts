/** Scrolling the list makes an entry for each row. `max` ends the idle ones that were used longest ago. */
export const useIssueStore = defineRecordStore(
  indexBy(() => useBoardStore().issues),
  (issue) => {
    const board = useBoardStore()
    return {
      ...toRefs(issue),
      key: `LAN-${issue.id}`,
      path: `/issues/${issue.id}`,
      labels: countedComputed('issues', () => board.labels.filter(label => issue.labelIds.includes(label.id))),
      async update(changes: IssueChanges) {
        Object.assign(issue, await $fetch<Issue>(`/api/issues/${issue.id}`, { method: 'PATCH', body: changes }))
      },
      delete: () => board.deleteIssue(issue.id),
    }
  },
  { max: 60 },
)
