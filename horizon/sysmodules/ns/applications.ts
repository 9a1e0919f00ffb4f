// The interfaces that tell of installed applications.
import { bool, padding, s32, s64Number, u32, u64, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, copyHandle, list, mapped } from '../../ipc/parameters';

export const StorageId = { SdCard: 5 } as const;
export const ContentMetaType = { Application: 0x80 } as const;
export const ApplicationEvent = { Launched: 0 } as const;

const ApplicationRecord = struct({ applicationId: u64, lastEvent: u8, _attributes: padding(7), lastUpdated: u64 });
const ContentMetaStatus = struct({ type: u8, storage: u8, _rightsCheck: u8, version: u32, applicationId: u64 });

/** The buffer takes the NACP and then the icon. */
const getControlData = { in: { _source: u8, applicationId: u64 }, out: { size: u32, data: mapped(bytes) } };

/** A bit for each title of the NACP that is there, and the index of the one to show. */
const getDesiredLanguage = {
  in: { supported: u32 },
  out: { language: u8 },
  partial: "when the user's language is lacking, the order of fallbacks is simpler than the console's",
};

export const IReadOnlyApplicationControlDataInterface = defineInterface('IReadOnlyApplicationControlDataInterface', {
  GetApplicationControlData: { id: 0, ...getControlData },
  GetApplicationDesiredLanguage: { id: 1, ...getDesiredLanguage },
  ConvertApplicationLanguageToLanguageCode: missing(2),
  ConvertLanguageCodeToApplicationLanguage: missing(3),
  GetApplicationControlData2: {
    id: 6,
    since: '19.0.0',
    in: getControlData.in,
    out: { _flags: u32, ...getControlData.out },
  },
  ListApplicationTitle2: missing(10),
});

const SD_CARD_ONLY = 'the SD card only';

const contentManagement = {
  CalculateApplicationOccupiedSize: missing(11),
  CheckSdCardMountStatus: { id: 43 },
  GetTotalSpaceSize: { id: 47, in: { storage: u8 }, out: { size: s64Number }, partial: SD_CARD_ONLY },
  GetFreeSpaceSize: { id: 48, in: { storage: u8 }, out: { size: s64Number }, partial: SD_CARD_ONLY },
  CountApplicationContentMeta: { id: 600, since: '2.0.0', in: { applicationId: u64 }, out: { count: s32 } },
  ListApplicationContentMetaStatus: {
    id: 601,
    since: '2.0.0',
    in: { offset: s32, applicationId: u64 },
    out: { count: s32, statuses: mapped(list(ContentMetaStatus)) },
  },
  IsAnyApplicationRunning: { id: 607, since: '3.0.0', out: { isRunning: bool } },
} as const;

export const IContentManagementInterface = defineInterface('IContentManagementInterface', contentManagement);

export const IApplicationManagerInterface = defineInterface('IApplicationManagerInterface', {
  ...contentManagement,
  ListApplicationRecord: { id: 0, in: { offset: s32 }, out: { count: s32, records: mapped(list(ApplicationRecord)) } },
  GetApplicationRecordUpdateSystemEvent: { id: 2, out: { event: copyHandle } },
  GetApplicationViewDeprecated: missing(3),
  DeleteApplicationEntity: missing(4),
  DeleteApplicationCompletely: missing(5),
  DeleteRedundantApplicationEntity: missing(7),
  IsApplicationEntityMovable: missing(8),
  MoveApplicationEntity: missing(9),
  RequestApplicationUpdateInfo: missing(30),
  CancelApplicationDownload: missing(32),
  ResumeApplicationDownload: missing(33),
  CheckApplicationLaunchVersion: missing(38),
  CalculateApplicationDownloadRequiredSize: missing(41),
  CleanupSdCard: missing(42),
  GetSdCardMountStatusChangedEvent: { id: 44, out: { event: copyHandle } },
  GetGameCardUpdateDetectionEvent: missing(52),
  DisableApplicationAutoDelete: missing(53),
  EnableApplicationAutoDelete: missing(54),
  GetApplicationDesiredLanguage: { id: 55, ...getDesiredLanguage },
  SetApplicationTerminateResult: missing(56),
  ClearApplicationTerminateResult: missing(57),
  GetLastSdCardMountUnexpectedResult: missing(58),
  GetRequestServerStopper: missing(65),
  CancelApplicationApplyDelta: missing(67),
  ResumeApplicationApplyDelta: missing(68),
  CalculateApplicationApplyDeltaRequiredSize: missing(69),
  ResumeAll: missing(70),
  GetStorageSize: {
    id: 71,
    since: '3.0.0',
    in: { storage: u8 },
    out: { total: s64Number, free: s64Number },
    partial: SD_CARD_ONLY,
  },
  RequestUpdateApplication2: missing(85),
  DeleteUserSaveDataAll: missing(201),
  DeleteUserSystemSaveData: missing(210),
  DeleteSaveData: missing(211),
  UnregisterNetworkServiceAccount: missing(220),
  UnregisterNetworkServiceAccountWithUserSaveDataDeletion: missing(221),
  GetApplicationControlData: { id: 400, ...getControlData },
  RequestDownloadApplicationControlData: missing(402),
  ListApplicationTitle: missing(407),
  ListApplicationIcon: missing(408),
  RequestCheckGameCardRegistration: missing(502),
  RequestGameCardRegistrationGoldPoint: missing(503),
  RequestRegisterGameCard: missing(504),
  GetGameCardMountFailureEvent: missing(505),
  IsGameCardInserted: missing(506),
  EnsureGameCardAccess: missing(507),
  GetLastGameCardMountFailureResult: missing(508),
  ListApplicationIdOnGameCard: missing(509),
  TouchApplication: missing(904),
  IsApplicationUpdateRequested: missing(906),
  WithdrawApplicationUpdateRequest: missing(907),
  RequestVerifyApplicationDeprecated: missing(1000),
  RequestVerifyAddOnContentsRights: missing(1002),
  RequestVerifyApplication: missing(1003),
  IsAnyApplicationEntityInstalled: { id: 1300, since: '2.0.0', in: { applicationId: u64 }, out: { isInstalled: bool } },
  CleanupUnavailableAddOnContents: missing(1309),
  EstimateSizeToMove: missing(1311),
  FormatSdCard: missing(1500),
  NeedsSystemUpdateToFormatSdCard: missing(1501),
  GetLastSdCardFormatUnexpectedResult: missing(1502),
  GetApplicationView: missing(1701),
  GetApplicationViewDownloadErrorContext: missing(1703),
  GetApplicationViewWithPromotionInfo: missing(1704),
  RequestDownloadApplicationPrepurchasedRights: missing(1901),
  GetSystemDeliveryInfo: missing(2000),
  SelectLatestSystemDeliveryInfo: missing(2001),
  VerifyDeliveryProtocolVersion: missing(2002),
  GetApplicationDeliveryInfo: missing(2003),
  HasAllContentsToDeliver: missing(2004),
  CompareApplicationDeliveryInfo: missing(2005),
  CanDeliverApplication: missing(2006),
  ListContentMetaKeyToDeliverApplication: missing(2007),
  NeedsSystemUpdateToDeliverApplication: missing(2008),
  EstimateRequiredSize: missing(2009),
  RequestReceiveApplication: missing(2010),
  CommitReceiveApplication: missing(2011),
  GetReceiveApplicationProgress: missing(2012),
  RequestSendApplication: missing(2013),
  GetSendApplicationProgress: missing(2014),
  CompareSystemDeliveryInfo: missing(2015),
  ListNotCommittedContentMeta: missing(2016),
  GetApplicationDeliveryInfoHash: missing(2018),
  GetApplicationRightsOnClient: missing(2050),
  GetApplicationTerminateResult: missing(2100),
  RequestNoDownloadRightsErrorResolution: missing(2351),
  RequestResolveNoDownloadRightsError: missing(2352),
  GetPromotionInfo: missing(2400),
});
