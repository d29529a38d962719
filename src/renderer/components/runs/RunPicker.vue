<script setup lang="ts">
import { computed, ref } from 'vue'
import { resultText } from '../../../shared/analysis/result.ts'
import type { RunRow } from '../../../shared/records.ts'
import { useResource } from '../../composables/useResource.ts'
import { api, read } from '../../lib/api.ts'
import SplitName from '../ui/SplitName.vue'
import TextField from '../ui/TextField.vue'
import RunDot from './RunDot.vue'

/** Until something is typed, it offers the newest runs of `model`. */
const { except, model } = defineProps<{ label: string; except: string[]; model?: string; needsResult?: boolean }>()
defineEmits<{ pick: [run: RunRow] }>()

const MOST = 30
const search = ref('')
const filter = computed(() => (search.value || !model ? { search: search.value } : { models: [model] }))
const { data: page, error } = useResource(
  () => read(api.runs.query.$post({ json: { ...filter.value, limit: MOST + except.length } })),
  { key: () => filter.value },
)
const runs = computed(() => page.value?.rows.filter(({ id }) => !except.includes(id)))
</script>

<template>
  <div class="picker stack tight">
    <TextField v-model="search" :label="label" type="search" placeholder="Search all runs" />
    <p v-if="error" class="problem">{{ error }}</p>
    <p v-else-if="runs?.length === 0" class="muted">No other run {{ search ? 'matches' : 'of this model yet' }}.</p>
    <ul v-else>
      <li v-for="run in runs" :key="run.id">
        <button
          type="button"
          class="menu-item"
          :title="run.name"
          :disabled="needsResult && run.result === null"
          @click="$emit('pick', run)"
        >
          <RunDot :run="run" />
          <span class="grow">
            <SplitName tight :name="run.name" />
            <span class="small muted number"
              >{{ run.method }} · {{ run.result === null ? run.status : resultText(run) }}</span
            >
          </span>
        </button>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.picker {
  width: 416px;
}
ul {
  max-height: 260px;
  overflow: auto;
}
button {
  width: 100%;
  height: auto;
  padding-block: var(--space-1);
}
</style>
