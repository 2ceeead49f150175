// Preloaded into a dev server, so that it never closes an idle connection. Nitro's proxy keeps a pool of connections
// to its worker, which closes each after six idle seconds. A request that takes one at that moment gets a 503.
import { subscribe } from 'node:diagnostics_channel'

subscribe('http.server.request.start', ({ server }) => server.keepAliveTimeout = 0)
