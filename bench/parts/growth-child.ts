// Solves the model and options on standard input, in a process of its own so that its peak memory is this solve's.
import { json } from 'node:stream/consumers'
import type { SolveOptions } from '../../src/solver/types.ts'
import { sideBySide, solved } from '../timing.ts'

const [text, options] = (await json(process.stdin)) as [string, SolveOptions]
console.log(sideBySide([() => solved(text, options)], 1)[0])
