import type { Msg, SubscriptionOptions } from 'nats';

/**
 * The options of a subscription that gives each message to `take`. nats.js calls it from its read loop, which an
 * exception would end for good: the connection would stay open, and hear nothing. So one is thrown again outside.
 */
export function deliverTo(take: (message: Msg) => void): SubscriptionOptions {
  return {
    callback(error, message) {
      try {
        if (!error) take(message);
      } catch (thrown) {
        queueMicrotask(() => {
          throw thrown;
        });
      }
    },
  };
}
