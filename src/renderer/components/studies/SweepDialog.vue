<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { countOf } from '../../../shared/format.ts'
import type { RunRequest } from '../../../shared/records.ts'
import { readModel } from '../../../solver/model/index.ts'
import { useSweep } from '../../composables/useSweep.ts'
import { axisFor } from '../../lib/sweep-form.ts'
import FormDialog from '../ui/FormDialog.vue'
import TextField from '../ui/TextField.vue'
import AxisFields from './AxisFields.vue'

const { request } = defineProps<{ request: RunRequest }>()
const { form, choices, runs, variesSteps, start } = useSweep(request)
const modelName = readModel(request.modelText).model?.title ?? request.fileName
</script>

<template>
  <FormDialog title="Sweep" width="720px" action="Start the sweep" :disabled="runs === null" :perform="start">
    <p class="muted">
      Solves “{{ modelName }}” once for each combination of values. Its other settings stay as they are.
    </p>
    <AxisFields
      v-for="(axis, i) in form.axes"
      :key="i"
      v-model="form.axes[i]"
      :aria-label="`Axis ${i + 1}`"
      :variables="choices(axis)"
      :removable="form.axes.length > 1"
      @remove="form.axes.splice(i, 1)"
    />
    <div>
      <button
        type="button"
        class="button"
        :disabled="choices().length === 0"
        @click="form.axes.push(axisFor(choices()[0]))"
      >
        <Plus /> Vary another
      </button>
    </div>
    <label v-if="variesSteps" class="check">
      <input v-model="form.oneLevel" type="checkbox" /> Solve once on each mesh, without refining, as orders of
      convergence need
    </label>
    <TextField v-model="form.name" label="Name of the study" placeholder="after the model and what is varied" />
    <template #status
      ><span v-if="runs" class="muted" role="status">{{ countOf(runs, 'run') }}</span></template
    >
  </FormDialog>
</template>
