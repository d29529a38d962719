/** Marks a file as ours in SQLite's header: the letters "2scl". */
export const APPLICATION_ID = 0x3273636c

/** The `level` under which the solution of a failed run is kept. */
export const PARTIAL_LEVEL = -1

const RUN_ID = 'run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE'

// SQLite stores NaN as NULL, so a computed number is never declared NOT NULL.
const FIRST_FORMAT = `
CREATE TABLE models (hash TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;

CREATE TABLE studies (
  id TEXT PRIMARY KEY, kind TEXT NOT NULL, name TEXT NOT NULL, notes TEXT NOT NULL DEFAULT '',
  model_name TEXT, model_hash TEXT REFERENCES models (hash), options TEXT NOT NULL, axes TEXT NOT NULL,
  created_at TEXT NOT NULL, deleted_at TEXT
) STRICT;

CREATE TABLE study_points (
  study_id TEXT NOT NULL REFERENCES studies (id) ON DELETE CASCADE, point INTEGER NOT NULL,
  label TEXT NOT NULL, axis_values TEXT NOT NULL,
  PRIMARY KEY (study_id, point)
) STRICT, WITHOUT ROWID;

CREATE TABLE runs (
  number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, status TEXT NOT NULL, method TEXT NOT NULL,
  model_name TEXT NOT NULL, model_hash TEXT NOT NULL REFERENCES models (hash), model TEXT, options TEXT NOT NULL,
  result REAL, error_bar REAL, budget TEXT, level_count INTEGER NOT NULL DEFAULT 0, effort REAL,
  micro_steps REAL NOT NULL DEFAULT 0, evaluations REAL NOT NULL DEFAULT 0, seconds REAL NOT NULL DEFAULT 0,
  sensitivity_method TEXT, starred INTEGER NOT NULL DEFAULT 0,
  created_at TEXT NOT NULL, started_at TEXT, finished_at TEXT, deleted_at TEXT,
  twoscale_version TEXT NOT NULL, node_version TEXT NOT NULL, platform TEXT NOT NULL,
  rerun_of TEXT, reference_id TEXT, study_id TEXT, point INTEGER, notes TEXT NOT NULL DEFAULT '',
  FOREIGN KEY (study_id, point) REFERENCES study_points (study_id, point)
) STRICT;

CREATE TABLE parameters (
  ${RUN_ID}, name TEXT NOT NULL, position INTEGER NOT NULL, value REAL,
  PRIMARY KEY (run_id, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE sensitivities (
  ${RUN_ID}, name TEXT NOT NULL, position INTEGER NOT NULL, value REAL,
  PRIMARY KEY (run_id, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE tags (
  ${RUN_ID}, tag TEXT NOT NULL, position INTEGER NOT NULL,
  PRIMARY KEY (run_id, tag)
) STRICT, WITHOUT ROWID;

CREATE TABLE diagnostics (
  ${RUN_ID}, position INTEGER NOT NULL, severity TEXT NOT NULL, code TEXT NOT NULL, message TEXT NOT NULL,
  line INTEGER, column INTEGER, length INTEGER, time REAL,
  PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE levels (
  ${RUN_ID}, level INTEGER NOT NULL, method TEXT NOT NULL, degree INTEGER NOT NULL, macro_steps INTEGER NOT NULL,
  effort REAL NOT NULL, cumulative_effort REAL NOT NULL, value REAL, error_bar REAL, threshold REAL,
  estimated INTEGER NOT NULL, macro REAL, micro REAL, micro_adjoint REAL, averaging REAL,
  layer REAL, drift REAL, ripple REAL, total REAL, absolute REAL,
  PRIMARY KEY (run_id, level)
) STRICT, WITHOUT ROWID;

CREATE TABLE micro_meshes (
  ${RUN_ID}, level INTEGER NOT NULL, mesh INTEGER NOT NULL, nodes TEXT NOT NULL,
  PRIMARY KEY (run_id, level, mesh)
) STRICT;

CREATE TABLE steps (
  ${RUN_ID}, level INTEGER NOT NULL, step INTEGER NOT NULL, start_time REAL, end_time REAL, mesh INTEGER NOT NULL,
  macro REAL, micro REAL, micro_adjoint REAL, averaging REAL, marked TEXT,
  PRIMARY KEY (run_id, level, step)
) STRICT, WITHOUT ROWID;

CREATE TABLE path (
  ${RUN_ID}, level INTEGER NOT NULL, point INTEGER NOT NULL, time REAL, node INTEGER NOT NULL,
  slow TEXT NOT NULL, adjoint TEXT, multiplier REAL,
  PRIMARY KEY (run_id, level, point)
) STRICT, WITHOUT ROWID;

CREATE TABLE orbits (
  ${RUN_ID}, level INTEGER NOT NULL, orbit INTEGER NOT NULL, time REAL, phases TEXT NOT NULL, fast TEXT NOT NULL,
  PRIMARY KEY (run_id, level, orbit)
) STRICT;

CREATE TABLE comparisons (
  id TEXT PRIMARY KEY, name TEXT NOT NULL, notes TEXT NOT NULL, created_at TEXT NOT NULL
) STRICT;

CREATE TABLE comparison_runs (
  comparison_id TEXT NOT NULL REFERENCES comparisons (id) ON DELETE CASCADE, position INTEGER NOT NULL, ${RUN_ID},
  PRIMARY KEY (comparison_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE claims (
  ${RUN_ID} PRIMARY KEY, owner TEXT NOT NULL, host TEXT NOT NULL, boot TEXT, namespace TEXT,
  pid INTEGER NOT NULL, process_start TEXT, seen_at TEXT NOT NULL, cancel INTEGER NOT NULL DEFAULT 0
) STRICT, WITHOUT ROWID;

CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE INDEX runs_by_created_at ON runs (created_at) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_name ON runs (name COLLATE NOCASE) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_model_name ON runs (model_name) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_status ON runs (status) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_method ON runs (method) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_result ON runs (result) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_error_bar ON runs (error_bar) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_seconds ON runs (seconds) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_level_count ON runs (level_count) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_effort ON runs (effort) WHERE deleted_at IS NULL;
CREATE INDEX runs_by_starred ON runs (starred) WHERE deleted_at IS NULL;
CREATE INDEX runs_in_bin ON runs (deleted_at) WHERE deleted_at IS NOT NULL;
CREATE INDEX runs_by_model ON runs (model_hash);
CREATE INDEX runs_by_point ON runs (study_id, point);
CREATE INDEX parameters_by_value ON parameters (name, value);
CREATE INDEX tags_by_tag ON tags (tag);
CREATE INDEX comparison_runs_by_run ON comparison_runs (run_id);
`

const SECOND_FORMAT = `
ALTER TABLE runs ADD COLUMN periods REAL;
ALTER TABLE steps ADD COLUMN kind TEXT;

CREATE TABLE goals (
  ${RUN_ID}, position INTEGER NOT NULL, name TEXT, text TEXT NOT NULL, result REAL, error_bar REAL, sensitivities TEXT,
  PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE INDEX goals_by_label ON goals (coalesce(name, text));

CREATE TABLE envelopes (
  ${RUN_ID} PRIMARY KEY, level INTEGER NOT NULL, reach REAL NOT NULL, drifting TEXT NOT NULL, envelope TEXT NOT NULL
) STRICT;
`

/**
 * Entry n takes an archive from format n to n + 1. Append to this list and never edit a released entry:
 * an import compares a file's tables with the ones that these statements make, letter by letter.
 */
export const MIGRATIONS: readonly string[] = [FIRST_FORMAT, SECOND_FORMAT]

/** The tables that hold what the solver found for a run, as opposed to what the user wrote about it. */
export const COMPUTED_TABLES = [
  'parameters',
  'goals',
  'sensitivities',
  'diagnostics',
  'levels',
  'micro_meshes',
  'steps',
  'path',
  'orbits',
  'envelopes',
] as const
