import type { Result } from '#horizon/result';
import { FsResult } from '#horizon/results/fs';

const OUT_OF_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

const RESULTS: Record<string, Result> = {
  ENOENT: FsResult.PathNotFound,
  ENOTDIR: FsResult.PathNotFound,
  ELOOP: FsResult.PathNotFound,
  EEXIST: FsResult.PathAlreadyExists,
  ENOTEMPTY: FsResult.DirectoryNotEmpty,
  ENAMETOOLONG: FsResult.TooLongPath,
  EBUSY: FsResult.TargetLocked,
  EACCES: FsResult.PermissionDenied,
  EPERM: FsResult.PermissionDenied,
  EROFS: FsResult.PermissionDenied,
  EMFILE: FsResult.OpenCountLimit,
  ENFILE: FsResult.OpenCountLimit,
};

/** The errno name of a failed system call, and undefined for anything else that is thrown. */
export function errnoOf(thrown: unknown): string | undefined {
  return thrown instanceof Error && 'syscall' in thrown && 'code' in thrown ? String(thrown.code) : undefined;
}

/** Does work on the host's files, and throws the console's result for a system call that fails. */
export function onHost<T>(fullResult: Result, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const errno = errnoOf(thrown);
    if (errno === undefined) throw thrown;
    throw OUT_OF_ROOM.includes(errno) ? fullResult : (RESULTS[errno] ?? FsResult.Unexpected);
  }
}
