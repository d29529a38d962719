import { workerData } from 'node:worker_threads'
import { runTask } from './task.ts'

runTask(workerData)
