import type { H3Event } from 'h3'

export function refuse(message: string): never {
  throw createError({ statusCode: 400, message })
}

export function parseFields(value: unknown): Record<string, unknown> {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value)
  return isObject ? { ...value } : refuse('Send a JSON object.')
}

export async function readFields(event: H3Event): Promise<Record<string, unknown>> {
  return parseFields(await readBody(event))
}

export function parseText(value: unknown, field: keyof typeof maxLength): string {
  const text = typeof value === 'string' ? value.trim() : ''
  const max = maxLength[field]
  return text && text.length <= max ? text : refuse(`A ${field} needs 1 to ${max} characters.`)
}

export function parseStatus(value: unknown): Status {
  return statusOptions.find(status => status.id === value)?.id ?? refuse('There is no such status.')
}

export function parseNumber(value: unknown): number {
  return Number.isFinite(value) ? value as number : refuse('Send a number.')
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

export function parseChanges({ title, status, place, assigneeId, deleted }: Record<string, unknown>): IssueChanges {
  return {
    ...title !== undefined && { title: parseText(title, 'title') },
    ...status !== undefined && { status: parseStatus(status) },
    ...place !== undefined && { place: parseNumber(place) },
    ...assigneeId !== undefined && { assigneeId: parsePersonId(assigneeId) },
    ...deleted !== undefined && { deleted: parseFlag(deleted) },
  }
}
