import { globSync } from 'node:fs'
import { basename } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

const entries = {
  cli: 'src/main/cli/main.ts',
  desktop: 'src/main/desktop/main.ts',
  library: 'src/solver/index.ts',
  // A worker is an entry under its own name, so that `new URL` finds it beside the chunk that starts it.
  ...Object.fromEntries(globSync('src/main/**/*worker.ts').map((file) => [basename(file, '.ts'), file])),
}

// A running app loads chunks as it needs them, so a rebuild must not take the old ones away.
const emptyOutDir = false

export default defineConfig({
  main: {
    build: {
      emptyOutDir,
      // The library runs on the user's own Node.
      target: 'node20',
      rolldownOptions: {
        input: entries,
        preserveEntrySignatures: 'allow-extension',
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  renderer: {
    plugins: [vue()],
    worker: { format: 'es' },
    // `twoscale serve` shows the same files in whichever browser the user has.
    build: { emptyOutDir, target: 'es2022', minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 4000 },
  },
})
