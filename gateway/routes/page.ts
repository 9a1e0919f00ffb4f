import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '#mesh/installation';
import type { Api } from './api';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** One route for each file that Vite has built, so no request names a path on the host. */
export function addPageRoutes(api: Api): void {
  const folder = path.join(packageRoot, 'dist/page');
  for (const name of readdirSync(folder)) {
    const content = readFileSync(path.join(folder, name));
    api.get(name === 'index.html' ? '/' : `/${name}`, { schema: { hide: true } }, (_request, reply) =>
      reply.type(TYPES[path.extname(name)] ?? 'application/octet-stream').send(content),
    );
  }
}
