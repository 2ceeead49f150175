import { marked } from 'marked'

const date = new Intl.DateTimeFormat('en', { dateStyle: 'long', timeZone: 'UTC' })
const money = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' })
const list = new Intl.ListFormat('en')

/** The costly derivation: a profile is formatted with `Intl`, rendered from Markdown, and cut down to an excerpt. */
export function summarize(id: number, name: string) {
  const html = marked.parse(`
**${name}** joined on ${date.format(Date.UTC(2020, 0, id))}, and looks after ${list.format(['*billing*', '*search*', '`the API`'])}.

## This quarter

- Closed [${id} issues](/issues?author=${id}), most of them in **search**
- Spent ${money.format(id * 123.45)} of a budget of ${money.format(250_000)}
- Moved the ~~nightly~~ hourly import to \`queue.process()\`

> Ask ${name} before you change an invoice. The [handbook](/handbook#invoices) says *why*.

| Review | Due |
|---|---|
| Security | ${date.format(Date.UTC(2027, 0, id))} |
| Costs | ${date.format(Date.UTC(2027, 6, id))} |
`) as string
  const words = html.replace(/<[^>]*>/g, '').trim().split(/\s+/)
  return `${words.slice(0, 7).join(' ')} (${words.length} words)`
}
