export default defineEventHandler(event => commentsFor(currentUser(event), issueOfRoute(event)))
