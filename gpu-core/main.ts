import { writeFileSync } from 'node:fs';
import { serve } from '#mesh/link';
import { runMember } from '#mesh/member';
import * as subjects from '#mesh/subjects';
import { GpuResponse, GpuServiceDefinition } from '#proto/gpu';
import { encodePng } from './frames/png';
import { Run } from './run';

runMember('gpu-core', async ({ bus }) => {
  const memoryFile = await bus.request(subjects.guestMemory, {});
  let run = new Run(memoryFile);

  bus.answer(subjects.finishFrames, ({ pngPath }) => {
    const { screen } = run;
    run.close();
    run = new Run(memoryFile);
    try {
      const picture = pngPath ? screen.picture() : undefined;
      if (picture) writeFileSync(pngPath, encodePng(picture));
      return { digest: screen.digest(), error: '' };
    } catch (error) {
      return { digest: screen.digest(), error: String(error) };
    }
  });

  await serve(bus, 'gpu-core', GpuServiceDefinition, (link) => {
    link.onMessage((request) => {
      try {
        link.send(run.serve(request));
      } catch (error) {
        link.send(GpuResponse.create({ internalError: error instanceof Error ? error.stack : String(error) }));
      }
    });
    void link.closed.then(() => link.close());
  });
});
