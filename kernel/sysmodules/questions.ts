// The effects that get an answer.
import { mapHandles } from '#horizon/ipc/message';
import { codeOf, Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { HipcRequest, type Handle } from '#proto/hipc';
import { Answer, type MemoryRange, type Question, type Request } from '#proto/sysmodule';
import { findConsoleFonts } from '../debug/console-fonts';
import { ClientSession, type Response, type Slot } from '../ipc/session';
import { MemoryObject, PinnedMemory } from '../objects/memory-objects';
import { Process } from '../objects/process';
import { installModule, mapModule, unmapModule } from './code-mappings';
import type { Instance } from './instance';

type Respond = (answer: Partial<Answer>) => void;

function readMemory({ objects }: Instance, { object: id, offset, size }: MemoryRange): Uint8Array {
  const object = objects.get(id);
  if (object instanceof MemoryObject) return object.read(offset, size);
  if (object instanceof Process) return object.memory.read(offset, size, KernelResult.InvalidCurrentMemory);
  throw KernelResult.InvalidHandle;
}

/** Hands the sysmodule a new object, which nobody else holds. */
function handOver({ objects }: Instance, object: Slot): Handle {
  const handle = objects.grant(object);
  object?.close();
  return handle;
}

function pinMemory(instance: Instance, { object: id, offset, size }: MemoryRange): Partial<Answer> {
  const owner = instance.objects.get(id);
  if (!(owner instanceof Process)) throw KernelResult.InvalidHandle;
  const pinned = new PinnedMemory(owner, offset, size);
  return { ranges: [...pinned.pages], handle: handOver(instance, pinned) };
}

function send(instance: Instance, { session: id, message = HipcRequest.create() }: Request, respond: Respond): void {
  const session = instance.objects.get(id);
  if (!(session instanceof ClientSession)) throw KernelResult.InvalidHandle;
  const request = mapHandles(message, (handle: Handle) => instance.objectOf(handle));
  const complete = (outcome: Response | Result): void => {
    if (outcome instanceof Result) respond({ result: outcome.code });
    else if (!instance.isDead)
      respond({ response: mapHandles(outcome, (object: Slot) => instance.objects.grant(object)) });
  };
  instance.kernel.router.send(session, { request, complete }, instance.name);
}

function listProcesses({ kernel }: Instance): Answer['processes'] {
  return [...kernel.processes.values()]
    .filter(({ hasEnded }) => !hasEnded)
    .map(({ id, options }) => ({
      processId: id,
      programId: options.programId.toString(16).padStart(16, '0'),
      isApplication: options.role === 'application',
    }));
}

const BLANK_ANSWER = Answer.create();

export function answerQuestion(instance: Instance, { id, question }: Question): void {
  const respond: Respond = (answer) => instance.post({ $case: 'answer', value: { ...BLANK_ANSWER, ...answer, id } });
  const refuse = (thrown: unknown): void => respond({ result: codeOf(thrown) });
  const { errands, sm } = instance.kernel;
  try {
    switch (question?.$case) {
      case 'readMemory':
        return respond({ data: readMemory(instance, question.value) });
      case 'pinMemory':
        return respond(pinMemory(instance, question.value));
      case 'mapCode':
        return respond({ address: mapModule(instance, question.value) });
      case 'installCode':
        installModule(instance, question.value);
        return respond({});
      case 'unmapCode':
        unmapModule(instance, question.value);
        return respond({});
      case 'connect':
        return errands.follow(
          sm.connect(question.value).then((at) => respond({ handle: handOver(instance, at) }), refuse),
        );
      case 'send':
        return send(instance, question.value, respond);
      case 'listProcesses':
        return respond({ processes: listProcesses(instance) });
      case 'findConsoleFonts':
        return respond({ fonts: [...instance.kernel.processes.values()].flatMap(findConsoleFonts) });
      case undefined:
        throw KernelResult.NotImplemented;
    }
  } catch (thrown) {
    refuse(thrown);
  }
}
