/** What a process needs to join a console. It travels in the environment, where other users cannot read it. */
export interface Membership {
  natsUrl: string;
  /** Keeps apart the subjects of consoles that share a NATS server. */
  consoleId: string;
  /** The NATS token, and the password of every gRPC stream. */
  secret: string;
}

const VARIABLES = { natsUrl: 'ATOLL_NATS_URL', consoleId: 'ATOLL_CONSOLE_ID', secret: 'ATOLL_SECRET' } as const;

export function membershipEnvironment({ natsUrl, consoleId, secret }: Membership): NodeJS.ProcessEnv {
  return { [VARIABLES.natsUrl]: natsUrl, [VARIABLES.consoleId]: consoleId, [VARIABLES.secret]: secret };
}

/** The name of this process's host, if it has one to itself, as in a container. No runner has then started it. */
export function standaloneHost(): string | undefined {
  return process.env.ATOLL_MEMBER_HOST || undefined;
}

export function membershipFromEnvironment(): Membership {
  const read = (name: string): string => {
    const value = process.env[name];
    if (!value) throw new Error(`${name} is not set. This process is one part of a console; start it with atoll.`);
    return value;
  };
  return { natsUrl: read(VARIABLES.natsUrl), consoleId: read(VARIABLES.consoleId), secret: read(VARIABLES.secret) };
}
