type Edit = IssueChanges & { id: number }

/** For a save that has failed. If only its answer was lost, gives the issues as saved. Otherwise throws its error. */
export async function findSaved(error: { data?: unknown }, edits: Edit[], signal: AbortSignal): Promise<Issue[]> {
  if (error.data) throw error
  const issues = await $fetch<Issue[]>('/api/issues', { query: { ids: edits.map(({ id }) => id).join() }, signal })
  const isSaved = edits.every((edit) => {
    const issue = issues.find(({ id }) => id === edit.id)
    return issue ? Object.entries(edit).every(([field, value]) => issue[field as keyof Edit] === value) : edit.deleted
  })
  if (!isSaved) throw error
  return issues
}
