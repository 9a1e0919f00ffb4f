import type { FastifyError } from 'fastify';
import { ScriptError, UsageError } from '../runner/index';

export const Status = {
  BadRequest: 400,
  Unauthorized: 401,
  Forbidden: 403,
  NotFound: 404,
  Conflict: 409,
  TooLarge: 413,
  Internal: 500,
  Unavailable: 503,
} as const;

/** A request that cannot be met. The message names the cause. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

export function statusOf(error: FastifyError): number {
  if (error instanceof UsageError || error instanceof ScriptError) return Status.BadRequest;
  return error.statusCode ?? Status.Internal;
}
