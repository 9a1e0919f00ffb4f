// Data that only one console can open: an IV; then, under AES-CTR, the data, 8 bytes of padding and the device id;
// then a GMAC of those three. Before 5.0.0 there was also a bare form, with nothing but the IV and the data.
import { SplResult } from '#horizon/results/spl';
import { BLOCK_SIZE, cryptCtr, gmac } from './aes';
import { DEVICE_ID } from './config';

const DEVICE_ID_SIZE = 8;
/** The top byte of the stored id is not compared. */
const DEVICE_ID_BITS = 56;
const OVERHEAD = 3 * BLOCK_SIZE;
const MAX_SIZE = 0x240;

export function openData(key: Uint8Array, sealed: Uint8Array, isBare = false): Uint8Array {
  if (sealed.length <= (isBare ? BLOCK_SIZE : OVERHEAD) || sealed.length > MAX_SIZE) throw SplResult.InvalidBufferSize;
  const iv = sealed.subarray(0, BLOCK_SIZE);
  if (isBare) return cryptCtr(key, iv, sealed.subarray(BLOCK_SIZE));

  const body = cryptCtr(key, iv, sealed.subarray(BLOCK_SIZE, -BLOCK_SIZE));
  const deviceId = BigInt.asUintN(DEVICE_ID_BITS, body.readBigUInt64BE(body.length - DEVICE_ID_SIZE));
  const isAuthentic = gmac(key, iv, body).equals(sealed.subarray(-BLOCK_SIZE));
  if (!isAuthentic || deviceId !== DEVICE_ID) throw SplResult.SecureMonitorInvalidArgument;
  return body.subarray(0, -BLOCK_SIZE);
}

export function sealData(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Uint8Array {
  const body = Buffer.concat([data, new Uint8Array(BLOCK_SIZE)]);
  body.writeBigUInt64BE(DEVICE_ID, body.length - DEVICE_ID_SIZE);
  return Buffer.concat([iv, cryptCtr(key, iv, body), gmac(key, iv, body)]);
}
