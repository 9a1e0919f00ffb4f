import { defineSysmodule } from '../../sysmodule';
import { IMonitorServiceCreator, ISystemServiceCreator, IUserServiceCreator } from './ldn';
import { IGroupMonitorServiceCreator, INetworkServiceCreator } from './lp2p';
import { INddService } from './ndd';

export default defineSysmodule({
  name: 'ldn',
  facesHost: true,
  ports: {
    'ldn:u': IUserServiceCreator,
    'ldn:s': ISystemServiceCreator,
    'ldn:m': IMonitorServiceCreator,
    'lp2p:app': INetworkServiceCreator,
    'lp2p:sys': INetworkServiceCreator,
    'lp2p:m': IGroupMonitorServiceCreator,
    ndd: INddService,
  },
});
