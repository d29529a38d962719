const args = process.argv.slice(2)

// Before all else, so that the solver loads on another core while this one reads the call.
if (args[0] === 'solve') (await import('../jobs/own-thread.ts')).prepareThread()

const { runCommandLine } = await import('./run.ts')
runCommandLine(args)

export {}
