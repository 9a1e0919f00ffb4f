import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import type { IManager } from '#horizon/sysmodules/sockets/resolver';

type In = Inputs<typeof IManager>;
type Out = Outputs<typeof IManager>;

/** That of retail consoles. */
const ENVIRONMENT = 'lp1';
const ServerEnvironment = { Production: 1 } as const;

/** A percent sign in a name stands for the environment. */
export function discover(name: string): string {
  return name.replaceAll('%', ENVIRONMENT);
}

/** nsd. */
export class Discovery implements Handler<typeof IManager> {
  private isChangeDisabled = false;
  private serverEnvironment: number = ServerEnvironment.Production;

  getEnvironmentIdentifier(): Out['GetEnvironmentIdentifier'] {
    return { identifier: ENVIRONMENT };
  }

  setChangeEnvironmentIdentifierDisabled({ isDisabled }: In['SetChangeEnvironmentIdentifierDisabled']): void {
    this.isChangeDisabled = isDisabled;
  }

  isChangeEnvironmentIdentifierDisabled(): Out['IsChangeEnvironmentIdentifierDisabled'] {
    return { isDisabled: this.isChangeDisabled };
  }

  resolve({ name }: In['Resolve']): Out['Resolve'] {
    return { resolved: discover(name) };
  }

  resolveEx(input: In['ResolveEx']): Out['ResolveEx'] {
    return this.resolve(input);
  }

  getApplicationServerEnvironmentType(): Out['GetApplicationServerEnvironmentType'] {
    return { type: this.serverEnvironment };
  }

  setApplicationServerEnvironmentType({ type }: In['SetApplicationServerEnvironmentType']): void {
    this.serverEnvironment = type;
  }

  deleteApplicationServerEnvironmentType(): void {
    this.serverEnvironment = ServerEnvironment.Production;
  }
}
