// Serves the folder in its argument, as a static host would.
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'

const types: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.json': 'application/json', '.css': 'text/css' }

createServer(async (request, response) => {
  const { pathname } = new URL(request.url!, 'http://localhost')
  const file = join(process.argv[2]!, pathname, extname(pathname) ? '' : 'index.html')
  const body = await readFile(file).catch(() => undefined)
  response.writeHead(body ? 200 : 404, { 'content-type': types[extname(file)] ?? 'application/octet-stream' }).end(body)
}).listen(Number(process.env.PORT), '127.0.0.1')
