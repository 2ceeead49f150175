import type { H3Event } from 'h3'

function refuse(message: string): never {
  throw createError({ statusCode: 400, message })
}

export async function readFields(event: H3Event): Promise<Record<string, unknown>> {
  const body = await readBody(event)
  return typeof body === 'object' && body !== null && !Array.isArray(body) ? body : refuse('Send a JSON object.')
}

export function parseText(value: unknown, field: keyof typeof maxLength): string {
  const text = typeof value === 'string' ? value.trim() : ''
  const max = maxLength[field]
  return text && text.length <= max ? text : refuse(`A ${field} needs 1 to ${max} characters.`)
}

export function parseStatus(value: unknown): Status {
  return statusOptions.find(status => status.id === value)?.id ?? refuse('There is no such status.')
}

export function parseFlag(value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuse('Send true or false.')
}

export function parseIds(value: unknown): number[] {
  return String(value).split(',')
    .map(text => parseId(text) ?? refuse('Send ids as whole numbers, with commas between them.'))
}

export function parsePersonId(value: unknown): number {
  return findPerson(value)?.id ?? refuse('There is no such person.')
}
