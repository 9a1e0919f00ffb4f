import { useEffect, useRef, useState } from 'preact/hooks';
import { Store } from './store';

/** What the latest action came to, for the user. */
export const notice = new Store<{ text: string; isError: boolean } | undefined>(undefined);

export async function request<T>(path: string, method = 'GET', body?: object): Promise<T> {
  const isFile = body instanceof Blob;
  const headers = body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' };
  const response = await fetch(path, { method, headers, body: isFile ? body : JSON.stringify(body) }).catch(() => {
    throw new Error('the gateway does not answer');
  });
  const answer = (await response.json()) as T & { error?: string };
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Says whether it worked, and tells the user if it did not. */
export async function act(
  path: string,
  body: object | undefined,
  { method = 'POST', done = '' } = {},
): Promise<boolean> {
  try {
    await request(path, method, body);
    if (done) notice.set({ text: done, isError: false });
    return true;
  } catch (error) {
    notice.set({ text: (error as Error).message, isError: true });
    return false;
  }
}

export interface Loaded<T> {
  data?: T | undefined;
  error?: string;
}

/**
 * Loads again when the path or the revision changes, and keeps the old answer until then. One request is under way at
 * a time, so scrolling or a busy run cannot pile them up.
 */
export function useApi<T>(path: string | undefined, revision?: unknown): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  const queue = useRef({ next: undefined as string | undefined, isBusy: false }).current;
  useEffect(() => {
    const drain = async (): Promise<void> => {
      queue.isBusy = true;
      for (let next; (next = queue.next) !== undefined;) {
        queue.next = undefined;
        setLoaded(
          await request<T>(next).then(
            (data) => ({ data }),
            (error: Error) => ({ error: error.message }),
          ),
        );
      }
      queue.isBusy = false;
    };
    queue.next = path;
    if (!queue.isBusy) void drain();
  }, [path, revision]);
  return path === undefined ? {} : loaded;
}
