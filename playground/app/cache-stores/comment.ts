/** The rows of the threads. The API has no address for one comment, so they load only with their thread. */
export const useCommentStore = defineDataStore(fromLists<IssueComment>())
