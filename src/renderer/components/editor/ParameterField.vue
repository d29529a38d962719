<script setup lang="ts">
import { Undo2 } from '@lucide/vue'
import { computed } from 'vue'
import { formatNumber } from '../../../shared/format.ts'
import type { ConstantInfo } from '../../../solver/model/editor.ts'
import { useDraft } from '../../composables/useDraft.ts'
import { numberProblem } from '../../lib/fields.ts'
import IconButton from '../ui/IconButton.vue'
import TextField from '../ui/TextField.vue'

const { constant } = defineProps<{ constant: ConstantInfo }>()
const { draft, changeForm } = useDraft()

const typed = computed(() => draft.value.form.set.find(([name]) => name === constant.name)?.[1])
const shown = computed(() => typed.value ?? (constant.value === null ? '' : formatNumber(constant.value, 12)))

function set(text?: string): void {
  const others = draft.value.form.set.filter(([name]) => name !== constant.name)
  changeForm({ set: text === undefined ? others : [...others, [constant.name, text]] })
}
</script>

<template>
  <div class="parameter" :class="{ changed: typed !== undefined }">
    <TextField
      :label="constant.name"
      :model-value="shown"
      :placeholder="constant.text"
      :problem="numberProblem(typed)"
      code
      @update:model-value="set"
      @blur="typed?.trim() === '' && set()"
    />
    <template v-if="typed !== undefined">
      <IconButton :icon="Undo2" :label="`Reset ${constant.name} to ${constant.text}`" @click="set()" />
      <p class="small muted truncate">model: {{ constant.text }}</p>
    </template>
  </div>
</template>

<style scoped>
.parameter {
  position: relative;
}
.changed :deep(.input) {
  padding-right: var(--control);
  background: var(--accent-soft);
}
.button {
  position: absolute;
  top: 20px;
  right: 0;
}
</style>
