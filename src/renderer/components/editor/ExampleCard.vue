<script setup lang="ts">
import { Play, SquarePen } from '@lucide/vue'
import type { Example, RunRequest } from '../../../shared/records.ts'
import { useModelFiles } from '../../composables/useModelFiles.ts'
import { useNotices } from '../../composables/useNotices.ts'
import { useSolve } from '../../composables/useSolve.ts'

const { example } = defineProps<{ example: Example }>()
const request = (): RunRequest => ({ modelText: example.text, fileName: example.name })
const solve = useNotices().guarded(useSolve().solve)
const { open } = useModelFiles()
</script>

<template>
  <article class="card stack" :aria-label="example.name">
    <div>
      <code class="muted">{{ example.name }}</code>
      <h3>
        <button type="button" @click="open(request())">{{ example.title }}</button>
      </h3>
    </div>
    <p class="grow muted">{{ example.description }}</p>
    <div class="row">
      <button type="button" class="button" :aria-label="`Solve ${example.name}`" @click="solve(request())">
        <Play /> Solve
      </button>
      <button type="button" class="button quiet" :aria-label="`Edit ${example.name}`" @click="open(request())">
        <SquarePen /> Edit
      </button>
    </div>
  </article>
</template>

<style scoped>
article {
  gap: var(--space-2);
}
h3 button {
  padding: 0;
  border: 0;
  background: none;
  font-size: var(--text-l);
  text-align: left;
  cursor: pointer;
}
h3 button:hover {
  color: var(--accent);
}
</style>
