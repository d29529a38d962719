<script setup lang="ts">
import { useDraft } from '../../composables/useDraft.ts'
import type { DraftConstant } from '../../editor/analysis-worker.ts'
import { parametersFirst } from '../../lib/run-form.ts'
import TextField from '../ui/TextField.vue'
import AccuracyField from './AccuracyField.vue'
import ExpertOptions from './ExpertOptions.vue'
import MethodField from './MethodField.vue'
import ParameterField from './ParameterField.vue'

defineProps<{ constants: DraftConstant[] }>()
const { draft, changeForm } = useDraft()
</script>

<template>
  <section class="settings stack" aria-label="Settings">
    <div class="main">
      <AccuracyField />
      <MethodField />
      <TextField
        label="Name of the run"
        placeholder="the model’s title"
        :model-value="draft.form.name"
        @update:model-value="changeForm({ name: $event })"
      />
      <label class="check" title="Also compute each goal’s derivative with respect to each parameter">
        <input
          type="checkbox"
          :checked="draft.form.sensitivities"
          @change="changeForm({ sensitivities: !draft.form.sensitivities })"
        />
        Sensitivities
      </label>
    </div>
    <div class="parameters" role="group" aria-label="Parameters">
      <ParameterField v-for="constant in parametersFirst(constants)" :key="constant.name" :constant="constant" />
    </div>
    <ExpertOptions />
  </section>
</template>

<style scoped>
.settings {
  flex: none;
  max-height: 46%;
  padding: var(--space-3) var(--space-4);
  overflow: auto;
  border-top: 1px solid var(--line);
  background: var(--page);
}
.main {
  display: flex;
  flex-wrap: wrap;
  align-items: end;
  gap: var(--space-2) var(--space-3);
}
.main > :nth-child(3) {
  flex: 1 1 120px;
}
.check {
  height: var(--control);
}
.parameters {
  display: flex;
  flex-wrap: wrap;
  gap: var(--space-2) var(--space-3);
}
</style>
