const RETRY_AFTER_MS = 1000;

/** Follows one of the gateway's streams, also after a break, until the function that it returns is called. */
export function follow<T>(topic: string, onMessage: (data: T) => void, onBreak?: () => void): () => void {
  let socket: WebSocket;
  let retry: number | undefined;
  const connect = (): void => {
    socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/api/streams/${topic}`);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }: MessageEvent<T>) => onMessage(data);
    socket.onclose = () => {
      onBreak?.();
      retry = window.setTimeout(connect, RETRY_AFTER_MS);
    };
  };
  connect();
  return () => {
    clearTimeout(retry);
    socket.onclose = socket.onmessage = null;
    socket.close();
  };
}
