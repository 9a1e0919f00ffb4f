// The present state, on request and as streams.
import { Refusal, Status } from '../errors';
import type { Broadcast } from '../live/broadcast';
import { RunChoice, State, type Topic } from '../schemas';
import type { Sources } from '../sources';
import { answers, type Api } from './api';

const STREAMS: Record<Topic, string> = {
  state: 'WebSocket: {state, dropped} as JSON, whenever the state changes',
  screen: 'WebSocket: a PNG, whenever the picture changes',
  sound: 'WebSocket: 48 kHz stereo samples of 16 bits, little-endian',
};

export function addLiveRoutes(api: Api, sources: Sources, broadcast: Broadcast): void {
  api.get(
    '/api/state',
    { schema: { summary: 'The console and its run', querystring: RunChoice, response: answers(State) } },
    async ({ query }) => (await sources.watcherOf(query)).state(),
  );

  api.get('/api/screen', { schema: { summary: 'The latest frame, as a PNG' } }, async (_request, reply) => {
    await sources.own.requireRun();
    await broadcast.camera?.look();
    const picture = broadcast.camera?.picture();
    if (!picture) throw new Refusal(Status.NotFound, 'the program has not presented a frame');
    return reply.type('image/png').send(picture);
  });

  for (const [topic, summary] of Object.entries(STREAMS) as [Topic, string][]) {
    api.route({
      method: 'GET',
      url: `/api/streams/${topic}`,
      schema: { summary },
      handler() {
        throw new Refusal(Status.BadRequest, 'this route is a WebSocket');
      },
      wsHandler: (socket) => void socket.on('close', broadcast.add(socket, topic)),
    });
  }
}
