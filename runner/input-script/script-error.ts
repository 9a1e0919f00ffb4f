/** A mistake in an input script, or in a file that it names. */
export class ScriptError extends Error {
  /** Puts a place in front of the message of any mistake that `work` finds. */
  static within<T>(place: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof ScriptError ? new ScriptError(`${place}: ${error.message}`, { cause: error }) : error;
    }
  }
}
