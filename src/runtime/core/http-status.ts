import type { LoadError } from '../types'

/** The HTTP status of what a request threw. The last form is that of Axios and ky. */
export function statusOf(reason: unknown): number | undefined {
  const { statusCode, status, response } = Object(reason) as LoadError & { response?: { status?: number } }
  return [statusCode, status, response?.status].find(value => typeof value === 'number')
}

export const isNotFound = (reason: unknown): boolean => [404, 410].includes(statusOf(reason)!)
