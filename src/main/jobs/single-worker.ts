import { parentPort } from 'node:worker_threads'
import { runTask } from './task.ts'

parentPort?.once('message', runTask)
