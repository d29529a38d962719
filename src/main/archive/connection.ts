import type { Database, Statement } from 'better-sqlite3'
import { type ArchiveError, damaged, errorCode, errorMessage, explain } from './errors.ts'

/** An open database: cached statements, transactions, and failures put into the user's terms. */
export class Connection {
  readonly db: Database
  /** The file as the user knows it, also where `db` is a copy. */
  readonly path: string
  /** Why nothing may be written, if so. */
  refusal: ArchiveError | null = null
  /** Counts this connection's writes, which SQLite's `data_version` leaves out. */
  writes = 0
  readonly #statements = new Map<string, Statement>()
  readonly #transaction: ReturnType<Database['transaction']>
  readonly #hasLog: boolean

  constructor(db: Database, path: string) {
    this.db = db
    this.path = path
    this.#transaction = db.transaction((work: () => unknown) => work())
    this.#hasLog = db.pragma('journal_mode', { simple: true }) === 'wal'
    this.#setDurable(false)
    // Otherwise the log would keep the size of the largest import.
    db.pragma('journal_size_limit = 33554432')
  }

  /** Everything read inside is from one moment. */
  read<T>(work: () => T): T {
    return this.guard(() => (this.db.inTransaction ? work() : (this.#transaction.deferred(work) as T)))
  }

  /** All or nothing. It takes the lock at once, because SQLite does not wait when a reader turns into a writer. */
  write<T>(work: () => T): T {
    if (this.refusal) throw this.refusal
    if (this.db.inTransaction) return work()
    this.writes++
    return this.guard(() => this.#transaction.immediate(work) as T)
  }

  /** For what no list shows: a draft is written as it is typed, which is no reason to load the lists again. */
  writeQuietly<T>(work: () => T): T {
    const { writes } = this
    try {
      return this.write(work)
    } finally {
      this.writes = writes
    }
  }

  /** Any write survives a kill. This one also waits for the disk, and survives a power cut. */
  writeDurably<T>(work: () => T): T {
    if (this.db.inTransaction) return work()
    this.#setDurable(true)
    try {
      return this.write(work)
    } finally {
      this.#setDurable(false)
    }
  }

  /** Puts earlier writes on the disk, unless another process's reading or checkpoint is in the way. */
  flush(): void {
    this.guard(() => this.db.pragma('wal_checkpoint(PASSIVE)'))
  }

  guard<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      const lacksTable = errorCode(error) === 'SQLITE_ERROR' && /^no such (table|column)/.test(errorMessage(error))
      const explained = lacksTable ? damaged(this.path, errorMessage(error)) : explain(error, this.path)
      if (errorCode(explained) === 'damaged') this.refusal = explained as ArchiveError
      throw explained
    }
  }

  run(sql: string, ...values: unknown[]): number {
    return this.statement(sql).run(...values).changes
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.statement(sql).get(...values) as Row | undefined
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.statement(sql).all(...values) as Row[]
  }

  /** The first column of each row. */
  column<Value>(sql: string, ...values: unknown[]): Value[] {
    return this.all<Record<string, Value>>(sql, ...values).map((row) => Object.values(row)[0])
  }

  statement(sql: string): Statement {
    let statement = this.#statements.get(sql)
    if (!statement) this.#statements.set(sql, (statement = this.db.prepare(sql)))
    return statement
  }

  /** With a rollback journal, a power cut can damage the file below FULL, and undo the last commit below EXTRA. */
  #setDurable(durable: boolean): void {
    this.db.pragma(`synchronous = ${durable || !this.#hasLog ? 'EXTRA' : 'NORMAL'}`)
  }
}

export function now(): string {
  return new Date().toISOString()
}

/** The right side of `IN`, for a list of any length that is bound as one JSON text. */
export const LIST = '(SELECT value FROM json_each(?))'

export function toJson(value: unknown): string | null {
  return value == null ? null : JSON.stringify(value)
}

export function fromJson<T>(text: string | null): T | null {
  return text === null ? null : (JSON.parse(text) as T)
}
