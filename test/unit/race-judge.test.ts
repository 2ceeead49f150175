import { expect, it } from 'vitest'
import { judge } from '../../bench/races/judge.ts'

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
