export default defineEventHandler(event => ({ userId: currentUser(event).id }))
