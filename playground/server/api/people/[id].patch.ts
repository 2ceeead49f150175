export default defineEventHandler(async (event) => {
  const person = personOfRoute(event)
  person.name = parseText((await readFields(event)).name, 'name')
  publish(event)
  return person
})
