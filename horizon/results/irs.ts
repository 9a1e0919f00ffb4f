import { defineResults } from '../result';

export const IrsResult = defineResults('irs', 205, {
  Unconnected: 110,
  InvalidIrCameraHandle: 204,
});
