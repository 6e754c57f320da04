/** An entry that means something only if it was in the log by a certain time. */
export interface Deadline {
  entry: number;
  /** In milliseconds since 1970. */
  closes: number;
  /** Names it in a sentence. */
  what: string;
}

/** All of a log's, and the words for them together, such as "all 312 predictions". */
export interface Deadlines {
  each: Deadline[];
  all: string;
}
