import { Option } from 'commander';
import { NetworkMode, NetworkSettings } from '#proto/network';
import type { OptionGroup } from './group';

const MODES = { off: NetworkMode.OFF, local: NetworkMode.LOCAL, host: NetworkMode.HOST };

export const networkOptions: OptionGroup<{ net?: keyof typeof MODES }> = {
  options: () => [
    new Option('--net <mode>', "what the guest can reach (default: local, the host's loopback)").choices(
      Object.keys(MODES),
    ),
  ],
  apply({ net = 'local' }, { settings }) {
    settings.network = NetworkSettings.create({ mode: MODES[net] });
  },
};
