import { locate } from '#mesh/directory';
import { serve } from '#mesh/link';
import { runMember } from '#mesh/member';
import * as subjects from '#mesh/subjects';
import { peekFrame } from '#mesh/watch-subjects';
import { writeWholeFile } from '#mesh/whole-file';
import { GpuResponse, GpuServiceDefinition } from '#proto/gpu';
import { FinishFramesResponse } from '#proto/registry';
import { peek } from './frames/peek';
import { encodePng } from './frames/png';
import type { Screen } from './frames/screen';
import { Run } from './run';

function saveFrame(screen: Screen, pngPath: string): FinishFramesResponse {
  try {
    const picture = pngPath ? screen.picture() : undefined;
    if (picture) writeWholeFile(pngPath, encodePng(picture));
    return FinishFramesResponse.create({ digest: screen.digest() });
  } catch (error) {
    return FinishFramesResponse.create({ digest: screen.digest(), error: String(error) });
  }
}

function failure(error: unknown): GpuResponse {
  return GpuResponse.create({ internalError: error instanceof Error ? error.stack : String(error) });
}

runMember('gpu-core', async ({ bus }) => {
  // In a container it may start before the kernel, and outlast the one whose memory it maps.
  await locate(bus, 'kernel');
  bus.subscribe(subjects.coreStarted('kernel'), () => process.exit(0));
  const memoryFile = await bus.request(subjects.guestMemory, {});
  let run = new Run(memoryFile);
  let previous: Promise<unknown> = Promise.resolve();
  const inOrder = <T>(work: () => T | Promise<T>): Promise<T> => {
    const done = previous.then(work);
    previous = done;
    return done;
  };

  bus.answer(subjects.finishFrames, ({ pngPath }) =>
    inOrder(() => {
      const finished = run;
      run = new Run(memoryFile);
      const isSpent = !finished.close();
      return { ...saveFrame(finished.screen, pngPath), isSpent };
    }),
  );

  bus.answer(subjects.saveFrame, ({ pngPath }) => inOrder(() => saveFrame(run.screen, pngPath)));
  bus.answer(peekFrame, (request) => inOrder(() => peek(run.screen, run.presentedAtNs, request)));

  await serve(bus, 'gpu-core', GpuServiceDefinition, (link) => {
    link.onMessage((request) => void inOrder(async () => link.send(await run.serve(request).catch(failure))));
    void link.closed.then(() => inOrder(() => link.close()));
  });
});
