// What the runner offers to the gateway. No other part of it may be imported from outside.
export { ConsoleError, ExitCode, reasonOf, UsageError } from './errors';
export type { FarmAddress } from './farm/address';
export { NETWORK_MODES, networkName } from './farm/network';
export { FarmReader, type FarmCase, type FarmStorage, type SubmissionStatus } from './farm/reader';
export type { LaneStatus } from './farm/store/queue';
export { parseFault } from './faults/parse';
export { GATEWAY_SETTINGS, LISTENING, type GatewaySettings } from './hosting/gateway-settings';
export { leaveRequest } from './hosting/handover';
export { parseLiveScript } from './input-script/parse';
export { ScriptError } from './input-script/script-error';
export { defaultRunFolder } from './run/folder';
export { prepareJob } from './run/job';
export { readResult } from './run/recording';
export type { RunResult } from './run/result';
export { comparePictures } from './suite/pictures';
export { commandOf, decodeCall, hasFailed, type DecodedCall } from './trace/decode';
export { formatCall, formatFields } from './trace/format';
export type { TracedCall } from './trace/read';
