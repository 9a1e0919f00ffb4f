import type { Topic } from '../../schemas';

const RETRY_AFTER_MS = 1000;

/**
 * Follows one of the gateway's streams, also after a break, until the function that it returns is called. A page that
 * is hidden follows only the sound, and so costs the run nothing.
 */
export function follow<T>(topic: Topic, onMessage: (data: T) => void, onBreak?: () => void): () => void {
  let socket: WebSocket | undefined;
  let retry: number | undefined;
  const disconnect = (): void => {
    clearTimeout(retry);
    if (socket) socket.onclose = socket.onmessage = null;
    socket?.close();
  };
  const connect = (): void => {
    disconnect();
    if (document.hidden && topic !== 'sound') return;
    socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/api/streams/${topic}`);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }: MessageEvent<T>) => onMessage(data);
    socket.onclose = () => {
      onBreak?.();
      retry = window.setTimeout(connect, RETRY_AFTER_MS);
    };
  };
  connect();
  if (topic !== 'sound') document.addEventListener('visibilitychange', connect);
  return () => {
    document.removeEventListener('visibilitychange', connect);
    disconnect();
  };
}
