// irs, on a console whose controllers have no infrared camera.
import { encode, u32 } from '#horizon/binary/codec';
import type { MemoryHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs } from '#horizon/ipc/interface';
import { HidResult } from '#horizon/results/hid';
import { IrsResult } from '#horizon/results/irs';
import {
  IR_CAMERA_COUNT,
  IR_CAMERA_SIZE,
  IR_MEMORY_SIZE,
  IrCameraStatus,
  type IIrSensorServer,
} from '#horizon/sysmodules/hid/ir-sensor';
import { NPAD_IDS } from '#horizon/sysmodules/hid/npad';
import type { System } from '#runtime/system';

type Camera = Inputs<typeof IIrSensorServer>['StopImageProcessor'];

/** Stopping a camera that is not there succeeds. */
function checkHandle({ handle }: Camera): void {
  if (handle.cameraIndex >= IR_CAMERA_COUNT) throw IrsResult.InvalidIrCameraHandle;
}

function refuse(camera: Camera): never {
  checkHandle(camera);
  throw IrsResult.Unconnected;
}

export function irSensorServer(system: System): Handler<typeof IIrSensorServer> {
  let memory: MemoryHandle | undefined;
  const statusMemory = (): MemoryHandle => (memory ??= system.createSharedMemory(IR_MEMORY_SIZE));
  const publishStatus = (): void => {
    for (let camera = 0; camera < IR_CAMERA_COUNT; camera++) {
      statusMemory().write(camera * IR_CAMERA_SIZE, encode(u32, IrCameraStatus.Unconnected));
    }
  };
  return {
    activateIrsensor: publishStatus,
    activateIrsensorWithFunctionLevel: publishStatus,
    deactivateIrsensor: publishStatus,
    getIrsensorSharedMemoryHandle: () => ({ memory: statusMemory() }),
    getNpadIrCameraHandle({ npadId }) {
      const cameraIndex = NPAD_IDS.indexOf(npadId);
      if (cameraIndex < 0 || cameraIndex >= IR_CAMERA_COUNT) throw HidResult.InvalidNpadId;
      return { handle: { cameraIndex, deviceType: 0 } };
    },
    stopImageProcessor: checkHandle,
    stopImageProcessorAsync: checkHandle,
    suspendImageProcessor: checkHandle,
    checkFirmwareVersion: refuse,
    runMomentProcessor: refuse,
    runClusteringProcessor: refuse,
    runImageTransferProcessor: refuse,
    runImageTransferExProcessor: refuse,
    runTeraPluginProcessor: refuse,
    runPointingProcessor: refuse,
    runIrLedProcessor: refuse,
    getImageTransferProcessorState: refuse,
  };
}
