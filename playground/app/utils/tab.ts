/** Sent with each change of an issue, so that the event stream can say which tab has made it. */
export const fromThisTab = { 'x-tab': import.meta.client ? randomId() : '' }
