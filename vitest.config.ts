import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  plugins: [vue()],
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves a core free, which on two cores means one file at a time.
    maxWorkers: '100%',
    // Generous, because they only catch a hang: speed is measured by the benchmark.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
