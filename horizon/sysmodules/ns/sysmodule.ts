import { defineInterface, missing } from '../../ipc/interface';
import { object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import {
  IApplicationManagerInterface,
  IContentManagementInterface,
  IReadOnlyApplicationControlDataInterface,
} from './applications';
import {
  IDevelopInterface,
  IDownloadTaskInterface,
  IECommerceInterface,
  IFactoryResetInterface,
  ISystemUpdateInterface,
  IVulnerabilityManagerInterface,
} from './maintenance';

export const IServiceGetterInterface = defineInterface('IServiceGetterInterface', {
  GetDynamicRightsInterface: missing(7988),
  GetReadOnlyApplicationControlDataInterface: {
    id: 7989,
    since: '5.1.0',
    out: { service: object(IReadOnlyApplicationControlDataInterface) },
  },
  GetReadOnlyApplicationRecordInterface: missing(7991),
  GetECommerceInterface: { id: 7992, since: '4.0.0', out: { service: object(IECommerceInterface) } },
  GetApplicationVersionInterface: missing(7993),
  GetFactoryResetInterface: { id: 7994, out: { service: object(IFactoryResetInterface) } },
  GetAccountProxyInterface: missing(7995),
  GetApplicationManagerInterface: { id: 7996, out: { service: object(IApplicationManagerInterface) } },
  GetDownloadTaskInterface: { id: 7997, out: { service: object(IDownloadTaskInterface) } },
  GetContentManagementInterface: { id: 7998, out: { service: object(IContentManagementInterface) } },
  GetDocumentInterface: missing(7999),
});

export default defineSysmodule({
  name: 'ns',
  ports: {
    'ns:am': IApplicationManagerInterface,
    'ns:am2': IServiceGetterInterface,
    'ns:ec': IServiceGetterInterface,
    'ns:rid': IServiceGetterInterface,
    'ns:ro': IServiceGetterInterface,
    'ns:rt': IServiceGetterInterface,
    'ns:web': IServiceGetterInterface,
    'ns:dev': IDevelopInterface,
    'ns:su': ISystemUpdateInterface,
    'ns:vm': IVulnerabilityManagerInterface,
  },
});
