<script setup lang="ts">
import { computed } from 'vue'
import type { ConstantInfo } from '../../../solver/model/editor.ts'
import { useDraft } from '../../composables/useDraft.ts'
import TextField from '../ui/TextField.vue'
import AccuracyField from './AccuracyField.vue'
import ExpertOptions from './ExpertOptions.vue'
import ParameterField from './ParameterField.vue'

const { constants } = defineProps<{ constants: ConstantInfo[] }>()
const { draft, changeForm } = useDraft()
const ordered = computed(() =>
  constants.toSorted((a, b) => Number(a.kind !== 'parameter') - Number(b.kind !== 'parameter')),
)
</script>

<template>
  <section class="settings stack" aria-label="Settings">
    <div class="fields" role="group" aria-label="Parameters">
      <ParameterField v-for="constant in ordered" :key="constant.name" :constant="constant" />
    </div>
    <div class="fields">
      <AccuracyField />
      <TextField
        label="Name of the run"
        placeholder="the model’s title"
        wide
        :model-value="draft.form.name"
        @update:model-value="changeForm({ name: $event })"
      />
    </div>
    <label class="check">
      <input
        type="checkbox"
        :checked="draft.form.sensitivities"
        @change="changeForm({ sensitivities: !draft.form.sensitivities })"
      />
      Also compute the sensitivity to each parameter
    </label>
    <ExpertOptions />
  </section>
</template>

<style scoped>
.settings {
  flex: none;
  gap: var(--space-2);
  max-height: 46%;
  padding: var(--space-3) var(--space-4);
  overflow: auto;
  border-top: 1px solid var(--line);
  background: var(--page);
}
</style>
