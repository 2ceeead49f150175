// Server-sent events: every change that anybody makes, the tab's own included.
export default defineEventHandler((event) => {
  const stream = createEventStream(event)
  stream.onClosed(subscribe(news => stream.push(JSON.stringify(news))))
  return stream.send()
})
