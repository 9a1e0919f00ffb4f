import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AccountResult } from '#horizon/results/account';
import { MAX_USERS, type IAccountServiceForApplication } from '#horizon/sysmodules/account/sysmodule';
import { NO_USER } from '#horizon/sysmodules/account/users';
import type { Profile } from './profile';

type In = Inputs<typeof IAccountServiceForApplication>;
type Out = Outputs<typeof IAccountServiceForApplication>;

/** A console with one user, who started the program and has no network account. It serves all three ports. */
export class AccountService implements Handler<typeof IAccountServiceForApplication> {
  private readonly uid: bigint;
  private knowsApplication = false;

  constructor(private readonly profile: Profile) {
    this.uid = profile.user.uid;
  }

  getUserCount(): Out['GetUserCount'] {
    return { count: 1 };
  }

  getUserExistence({ uid }: In['GetUserExistence']): Out['GetUserExistence'] {
    if (uid === NO_USER) throw AccountResult.InvalidUserId;
    return { exists: uid === this.uid };
  }

  /** There is no count: the list ends at the first empty id. */
  listAllUsers({ uidsCapacity }: In['ListAllUsers']): Out['ListAllUsers'] {
    if (uidsCapacity === 0) throw AccountResult.InvalidArrayLength;
    return { uids: [this.uid, ...Array<bigint>(MAX_USERS - 1).fill(NO_USER)] };
  }

  listOpenUsers(input: In['ListOpenUsers']): Out['ListOpenUsers'] {
    return this.listAllUsers(input);
  }

  listQualifiedUsers(input: In['ListQualifiedUsers']): Out['ListQualifiedUsers'] {
    return this.listAllUsers(input);
  }

  getLastOpenedUser(): Out['GetLastOpenedUser'] {
    return { uid: this.uid };
  }

  getProfile(input: In['GetProfile']): Out['GetProfile'] {
    if (!this.getUserExistence(input).exists) throw AccountResult.UserNotExist;
    return { profile: this.profile };
  }

  isUserRegistrationRequestPermitted(): Out['IsUserRegistrationRequestPermitted'] {
    return { isPermitted: false };
  }

  trySelectUserWithoutInteraction(
    input: In['TrySelectUserWithoutInteraction'],
  ): Out['TrySelectUserWithoutInteraction'] {
    return { uid: input.needsNetworkAccount ? NO_USER : this.uid };
  }

  initializeApplicationInfo(): void {
    if (this.knowsApplication) throw AccountResult.ApplicationInfoAlreadyInitialized;
    this.knowsApplication = true;
  }

  initializeApplicationInfoV0(): void {
    this.initializeApplicationInfo();
  }
}
