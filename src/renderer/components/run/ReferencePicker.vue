<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatExact, isNumber } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import type { Reference, ReferenceControls } from '../../composables/useReference.ts'
import { numberProblem, parseNumber } from '../../lib/fields.ts'
import RunPicker from '../runs/RunPicker.vue'
import PopoverButton from '../ui/PopoverButton.vue'
import TextField from '../ui/TextField.vue'

type Choice = Parameters<ReferenceControls['choose']>[0]
const { reference } = defineProps<{ run: StoredRun; reference: Reference | null }>()
const emit = defineEmits<{ choose: [choice: Choice] }>()

const open = ref(false)
const typed = ref('')
const label = computed(() =>
  reference
    ? `Reference: ${{ model: 'the model’s', run: 'another run', value: 'a value' }[reference.source]}`
    : 'Choose a reference',
)

function choose(choice: Choice): void {
  open.value = false
  emit('choose', choice)
}
</script>

<template>
  <PopoverButton v-model:open="open" :label="label">
    <RunPicker
      label="Another run, such as a resolved one"
      :except="[run.id]"
      :model="run.modelName"
      needs-result
      @pick="choose({ runId: $event.id })"
    />
    <form class="row" @submit.prevent="isNumber(parseNumber(typed)) && choose({ value: parseNumber(typed) })">
      <div class="grow">
        <TextField v-model="typed" label="Or a value, such as a study’s limit" :problem="numberProblem(typed)" />
      </div>
      <button class="button">Use the value</button>
    </form>
    <button v-if="reference && reference.source !== 'model'" type="button" class="button" @click="choose({})">
      {{
        isNumber(run.model?.reference) ? `Use the model’s own, ${formatExact(run.model.reference)}` : 'Use no reference'
      }}
    </button>
  </PopoverButton>
</template>

<style scoped>
form {
  align-items: start;
}
form .button {
  margin-top: 20px;
}
</style>
