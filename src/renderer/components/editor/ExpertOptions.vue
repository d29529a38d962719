<script setup lang="ts">
import { computed } from 'vue'
import { useDraft } from '../../composables/useDraft.ts'
import { asOptions } from '../../lib/fields.ts'
import { NUMBER_OPTIONS, optionProblem, toOptions } from '../../lib/run-form.ts'
import SelectField from '../ui/SelectField.vue'
import TextField from '../ui/TextField.vue'

const { draft, changeForm } = useDraft()
const form = computed(() => draft.value.form)

/** What is folded away must not act unseen. */
const inUse = computed(() => {
  const {
    set: _set,
    rtol: _rtol,
    method: _method,
    name: _name,
    sensitivities: _sensitivities,
    ...folded
  } = toOptions(form.value)
  return Object.keys(folded).length
})

const wrong = computed(() => NUMBER_OPTIONS.filter(({ key }) => optionProblem(form.value, key)).length)

function reveal({ target }: Event): void {
  if (target instanceof HTMLDetailsElement && target.open) target.scrollIntoView({ block: 'nearest' })
}
</script>

<template>
  <details @toggle="reveal">
    <summary>
      Expert options <span v-if="inUse > 0" class="badge" data-tone="info">{{ inUse }} set</span>
      <span v-if="wrong > 0" class="badge" data-tone="bad">{{ wrong }} to mend</span>
    </summary>
    <div class="fields">
      <TextField
        label="A goal in place of the model’s"
        placeholder="as in mean(u^2)"
        wide
        code
        :model-value="form.goal"
        @update:model-value="changeForm({ goal: $event })"
      />
      <TextField
        label="Further goals, with semicolons between them"
        placeholder="as in peak = max(u); min(u)"
        wide
        code
        :model-value="form.addGoals"
        @update:model-value="changeForm({ addGoals: $event })"
      />
      <TextField
        v-for="{ key, label, unset } in NUMBER_OPTIONS"
        :key="key"
        :label="label"
        :placeholder="unset"
        :problem="optionProblem(form, key)"
        :model-value="form[key]"
        @update:model-value="changeForm({ [key]: $event })"
      />
      <SelectField
        label="Weights"
        :options="asOptions(['local', 'patch'] as const)"
        :model-value="form.weights"
        @update:model-value="changeForm({ weights: $event })"
      />
      <TextField
        label="Tags, with commas between them"
        wide
        :model-value="form.tags"
        @update:model-value="changeForm({ tags: $event })"
      />
    </div>
  </details>
</template>
