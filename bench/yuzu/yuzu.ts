// Debian's yuzu as a peer: on Vulkan, with no speed limit, a home of its own and no network.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '#mesh/installation';
import { run } from '../../deploy/build/project.js';
import { step } from '../../deploy/build/step.js';
import { measure, withFolder, type Measurement, type MeasureOptions } from '../measure';

const CONFIG = `[Core]
use_multi_core=true
[Renderer]
backend=1
use_speed_limit=false
use_vsync=false
use_disk_shader_cache=false
[Audio]
output_engine=null
[System]
use_docked_mode=false
[Miscellaneous]
log_filter=*:Critical Debug.Emulated:Trace
[WebService]
enable_telemetry=false
`;

async function buildPreload(): Promise<string> {
  const [source, library] = ['bench/yuzu/forgiving-format.cpp', 'dist/forgiving-format.so'];
  await step({ name: 'the preload for yuzu', inputs: [source], outputs: [library] }, () =>
    run('g++', ['-O2', '-shared', '-fPIC', source, '-o', library]),
  );
  return path.join(packageRoot, library);
}

/** The X server that yuzu needs is started beforehand, and counts towards neither its time nor its memory. */
async function withDisplay<T>(use: (display: string) => Promise<T>): Promise<T> {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x720x24', '-nolisten', 'tcp']);
  try {
    const [number] = await once(server.stdout, 'data');
    return await use(`:${String(number).trim()}`);
  } finally {
    server.kill();
  }
}

export async function measureYuzu(app: string, sdCard: string, options?: MeasureOptions): Promise<Measurement> {
  const preload = await buildPreload();
  return withFolder({ 'config/yuzu/sdl2-config.ini': CONFIG }, (home) => {
    mkdirSync(path.join(home, 'data/yuzu/log'), { recursive: true });
    symlinkSync(sdCard, path.join(home, 'data/yuzu/sdmc'));
    const folders = {
      HOME: home,
      XDG_CONFIG_HOME: `${home}/config`,
      XDG_DATA_HOME: `${home}/data`,
      XDG_CACHE_HOME: home,
    };
    const command = [
      'unshare',
      '--net',
      '--map-current-user',
      'env',
      `LD_PRELOAD=${preload}`,
      '/usr/games/yuzu-cmd',
      app,
    ];
    return withDisplay((DISPLAY) =>
      measure(command, { ...options, environment: { ...folders, DISPLAY, SDL_AUDIODRIVER: 'dummy' } }),
    );
  });
}
