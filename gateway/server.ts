import swagger from '@fastify/swagger';
import websocket from '@fastify/websocket';
import fastify, { type FastifyError } from 'fastify';
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
  type ZodTypeProvider,
} from 'fastify-type-provider-zod';
import { Refusal, Status, statusOf } from './errors';
import { guard } from './guard';
import type { Broadcast } from './live/broadcast';
import type { Api } from './routes/api';
import { addFarmRoutes } from './routes/farm';
import { addLiveRoutes } from './routes/live';
import { addMonitoringRoutes } from './routes/monitoring';
import { addPageRoutes } from './routes/page';
import { addRunRoutes } from './routes/runs';
import { addSteeringRoutes } from './routes/steering';
import { addTraceRoutes } from './routes/trace';
import type { Sources } from './sources';

const API_VERSION = '1';
const MAX_JSON_SIZE = 64 << 10;
/** Viewers have nothing to say on a stream. */
const MAX_SOCKET_MESSAGE_SIZE = 1024;

export async function createServer(sources: Sources, broadcast: Broadcast, token: string | undefined): Promise<Api> {
  const api = fastify({ bodyLimit: MAX_JSON_SIZE }).withTypeProvider<ZodTypeProvider>();
  api.setValidatorCompiler(validatorCompiler);
  api.setSerializerCompiler(serializerCompiler);
  await api.register(websocket, { options: { maxPayload: MAX_SOCKET_MESSAGE_SIZE } });
  await api.register(swagger, {
    openapi: { openapi: '3.1.0', info: { title: 'Atoll gateway', version: API_VERSION } },
    transform: jsonSchemaTransform,
  });
  guard(api, token);

  api.setErrorHandler((error: FastifyError, request, reply) => {
    const status = statusOf(error);
    if (status === Status.Internal) console.error(error);
    const limit = `the body is larger than the ${request.routeOptions.bodyLimit} bytes that this route takes`;
    return reply.code(status).send({ error: status === Status.TooLarge ? limit : error.message });
  });
  api.setNotFoundHandler(({ method, url }) => {
    throw new Refusal(Status.NotFound, `there is no ${method} ${url}; /openapi.json lists the routes`);
  });

  addLiveRoutes(api, sources, broadcast);
  addTraceRoutes(api, sources);
  addRunRoutes(api, sources.own);
  addSteeringRoutes(api, sources.own);
  addFarmRoutes(api, sources);
  addMonitoringRoutes(api, sources, broadcast);
  addPageRoutes(api);
  api.get('/openapi.json', { schema: { hide: true } }, () => api.swagger());
  return api;
}
