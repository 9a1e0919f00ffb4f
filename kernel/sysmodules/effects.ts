// Carries out what a sysmodule's turn asks for.
import { Result } from '#horizon/result';
import { ANY_PERMISSION, Permission } from '#horizon/svc/memory';
import { Outcome } from '#proto/console';
import type { Effect, SetTimer, WriteMemory } from '#proto/sysmodule';
import { ReadableEvent } from '../objects/event';
import { MemoryObject, SharedMemory } from '../objects/memory-objects';
import { Process } from '../objects/process';
import type { Instance } from './instance';
import { answerQuestion } from './questions';

function setTimer(instance: Instance, { id, dueNs, periodNs, background, signalsEvent, onlySignals }: SetTimer): void {
  const fire = (): void => {
    if (!periodNs) instance.timers.delete(id);
    if (onlySignals) instance.objects.event(signalsEvent)?.signal();
    else instance.post({ $case: 'timer', value: id });
  };
  const isBackground = (): boolean => background && !instance.objects.event(signalsEvent)?.waiters.size;
  instance.timers.set(id, instance.kernel.clock.at(dueNs, fire, { periodNs, isBackground }));
}

function writeMemory(instance: Instance, { object: id, offset, data }: WriteMemory): void {
  const object = instance.objects.get(id);
  if (object instanceof MemoryObject) object.write(offset, data);
  if (object instanceof Process && object.memory.canWrite(offset, data.length)) object.memory.write(offset, data);
}

export function applyEffect(instance: Instance, effect: NonNullable<Effect['effect']>): void {
  const { kernel, objects, name } = instance;
  switch (effect.$case) {
    case 'reply':
      return instance.reply(effect.value);
    case 'createEvent':
      return objects.addOwn(effect.value, new ReadableEvent(`an event of ${name}`));
    case 'signalEvent':
      return objects.event(effect.value)?.signal();
    case 'clearEvent':
      return objects.event(effect.value)?.clear();
    case 'createSharedMemory': {
      const { id, size, writable } = effect.value;
      return objects.addOwn(id, new SharedMemory(kernel.physical, size, writable ? ANY_PERMISSION : Permission.Read));
    }
    case 'writeMemory':
      return writeMemory(instance, effect.value);
    case 'closeHandle':
      return objects.close(effect.value);
    case 'setTimer':
      return setTimer(instance, effect.value);
    case 'cancelTimer':
      kernel.clock.cancel(instance.timers.get(effect.value));
      return void instance.timers.delete(effect.value);
    case 'question':
      return answerQuestion(instance, effect.value);
    case 'print':
      return kernel.journal.print(effect.value);
    case 'unimplemented':
      return kernel.journal.noteUnimplemented(effect.value);
    case 'framePresented':
      return kernel.framePresented();
    case 'digest':
      return kernel.trace.addToDigest(effect.value);
    case 'report':
      return void kernel.journal.reports.set(effect.value.name, effect.value.json);
    case 'listen':
      return kernel.input.listen((action) => instance.post({ $case: 'userAction', value: action }));
    case 'terminateProcess':
      return kernel.processes.get(effect.value)?.terminate();
    case 'fatal':
      return kernel.throwFatal(Result.of(effect.value.result), effect.value.detail);
    case 'internalError': {
      const cause = `${name} failed: ${effect.value.split('\n')[0]}`;
      return kernel.fail({ outcome: Outcome.ERROR, cause, detail: effect.value });
    }
  }
}
