import { expect, it } from 'vitest'
import { judge, wordVerdict } from '../../bench/races/judge.ts'

const step = (title: string, allowed: string[], shown: string[]) => ({ title, allowed, shown })

it('accepts screens that only move on to newer data', () => {
  const steps = [step('edit', ['b'], ['a', 'b']), step('end', ['b', 'c', 'd'], ['b', 'd'])]
  expect(judge(steps)).toEqual({ endsRight: true })
})

it('reports a wrong screen on the way to a right one', () => {
  const steps = [step('end', ['b'], ['b', 'a', 'b'])]
  expect(judge(steps)).toEqual({ mistake: { step: 'end', screen: 'a' }, endsRight: true })
})

it('reports a screen that goes back to older data', () => {
  expect(judge([step('end', ['a', 'b'], ['b', 'a', 'b'])]).mistake).toEqual({ step: 'end', screen: 'a' })
})

it('reports a step that should have changed the screen and did not', () => {
  const steps = [step('fail', ['a'], ['b']), step('end', ['a'], ['b', 'a'])]
  expect(judge(steps)).toEqual({ mistake: { step: 'fail', screen: 'b' }, endsRight: true })
})

it('reports a race that ends on allowed data that is not the newest', () => {
  expect(judge([step('end', ['a', 'b'], ['a'])])).toEqual({ mistake: { step: 'end', screen: 'a' }, endsRight: false })
})

it('says that a read was cancelled only if one was, and no screen was wrong', () => {
  const word = (shown: string[], cancelledReads: number) =>
    wordVerdict({ steps: [step('end', ['a', 'b'], shown)], reads: 1, cancelledReads }, 'cancels')
  expect(word(['a'], 1)).toBe('cancels')
  expect(word(['a'], 0)).toBe('**stays wrong**')
  expect(word(['a', 'x', 'a'], 1)).toBe('**stays wrong**')
  expect(word(['a', 'x', 'b'], 1)).toBe('wrong for a while')
  expect(word(['a', 'b'], 1)).toBe('right')
})
