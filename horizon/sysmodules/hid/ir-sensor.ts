import { u32, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle } from '../../ipc/parameters';
import { CALLER } from './server';

export const IR_MEMORY_SIZE = 0x8000;

/** One for each player and the handheld. Each one's part of the shared memory starts with its status. */
export const IR_CAMERA_COUNT = 9;
export const IR_CAMERA_SIZE = 0xe30;

export const IrCameraStatus = { Available: 0, Unsupported: 1, Unconnected: 2 } as const;

const IrCameraHandle = struct({ cameraIndex: u8, deviceType: u8 }, { size: 4 });

/** What follows the handle is a processor's configuration, which no camera is there to take. */
const CAMERA = { in: { handle: IrCameraHandle, ...CALLER }, partial: 'No camera is ever attached' };

export const IIrSensorServer = defineInterface('IIrSensorServer', {
  ActivateIrsensor: { id: 302, in: CALLER },
  DeactivateIrsensor: { id: 303, in: CALLER },
  GetIrsensorSharedMemoryHandle: { id: 304, in: CALLER, out: { memory: copyHandle } },
  StopImageProcessor: { id: 305, ...CAMERA },
  RunMomentProcessor: { id: 306, ...CAMERA },
  RunClusteringProcessor: { id: 307, ...CAMERA },
  RunImageTransferProcessor: { id: 308, ...CAMERA },
  GetImageTransferProcessorState: { id: 309, ...CAMERA },
  RunTeraPluginProcessor: { id: 310, ...CAMERA },
  GetNpadIrCameraHandle: { id: 311, in: { npadId: u32 }, out: { handle: IrCameraHandle } },
  RunPointingProcessor: { id: 312, ...CAMERA },
  SuspendImageProcessor: { id: 313, ...CAMERA },
  CheckFirmwareVersion: { id: 314, since: '3.0.0', ...CAMERA },
  SetFunctionLevel: missing(315),
  RunImageTransferExProcessor: { id: 316, since: '4.0.0', ...CAMERA },
  RunIrLedProcessor: { id: 317, since: '4.0.0', ...CAMERA },
  StopImageProcessorAsync: { id: 318, since: '4.0.0', ...CAMERA },
  ActivateIrsensorWithFunctionLevel: { id: 319, since: '4.0.0', in: { _level: u32, ...CALLER } },
});
