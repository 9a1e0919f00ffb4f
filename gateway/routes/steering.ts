// Changes to a live run. All but its pace are recorded, so the run still replays.
import { z } from 'zod';
import { kill, launch } from '#mesh/subjects';
import { changePace } from '#mesh/watch-subjects';
import { parseFault, parseLiveScript } from '../../runner/index';
import { Refusal, Status } from '../errors';
import { Done } from '../schemas';
import type { Watcher } from '../watcher';
import { answers, type Api } from './api';

const MAX_STEP_FRAMES = 1_000_000;

const Pace = z.strictObject({
  isPaused: z.boolean().optional(),
  isRealTime: z.boolean().optional(),
  stepFrames: z.number().int().min(1).max(MAX_STEP_FRAMES).optional().describe('Run so many frames, and pause'),
});
const Script = z.object({ script: z.string().describe('Lines of an input script, timed from now') });
const Rule = z.object({ rule: z.string().describe('As --fault takes it') });

export function addSteeringRoutes(api: Api, watcher: Watcher): void {
  const response = answers(Done);

  api.post(
    '/api/run/pace',
    { schema: { summary: 'Pause, step, or set the speed', body: Pace, response } },
    async ({ body }) => {
      const answer = await (await watcher.requireLiveRun()).ask(changePace, body);
      if (!answer) throw new Refusal(Status.Conflict, 'the run is starting or ending');
      return answer;
    },
  );

  api.post(
    '/api/run/input',
    { schema: { summary: 'Press buttons, touch, and so on', body: Script, response } },
    ({ body }) => watcher.send({ $case: 'perform', value: { steps: parseLiveScript(body.script) } }),
  );

  api.post('/api/run/faults', { schema: { summary: 'Add a fault rule', body: Rule, response } }, ({ body }) =>
    watcher.send({
      $case: 'addFault',
      value: parseFault(body.rule, { allowsAnyPort: watcher.host?.hasGuestSysmodules }),
    }),
  );

  api.delete(
    '/api/run/faults',
    { schema: { summary: 'Remove a fault rule', querystring: Rule, response } },
    async ({ query }) => {
      await watcher.requireLiveRun();
      const run = await watcher.requireRun();
      await watcher.inspect(run);
      if (!run.inspection?.faults.some(({ rule, isRemoved }) => rule === query.rule && !isRemoved)) {
        throw new Refusal(Status.NotFound, `the run has no rule ${query.rule}`);
      }
      return watcher.send({ $case: 'removeFault', value: query.rule });
    },
  );

  api.post(
    '/api/sysmodules/:name/kill',
    {
      schema: {
        summary: "Kill a sysmodule's process, and start a new one",
        params: z.object({ name: z.string() }),
        response,
      },
    },
    async ({ params: { name } }) => {
      const bus = watcher.requireConsole();
      await watcher.refresh();
      const running = watcher.state().processes.filter(({ isSysmodule, state }) => isSysmodule && state === 'running');
      if (!running.some((process) => process.name === name)) {
        throw new Refusal(
          Status.NotFound,
          `${name} is not a running sysmodule; those are ${running.map((at) => at.name).join(', ')}`,
        );
      }
      await bus.request(kill, { name });
      await bus.request(launch, { name });
      return {};
    },
  );
}
