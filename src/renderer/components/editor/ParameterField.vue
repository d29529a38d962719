<script setup lang="ts">
import { Undo2 } from '@lucide/vue'
import { computed, ref } from 'vue'
import { formatNumber } from '../../../shared/format.ts'
import { useDraft } from '../../composables/useDraft.ts'
import type { DraftConstant } from '../../editor/analysis-worker.ts'
import { numberProblem, parseNumber } from '../../lib/fields.ts'
import IconButton from '../ui/IconButton.vue'
import TextField from '../ui/TextField.vue'

const { constant } = defineProps<{ constant: DraftConstant }>()
const { draft, changeForm } = useDraft()

const typed = computed(() => draft.value.form.set.find(([name]) => name === constant.name)?.[1])
const own = computed(() => (constant.own === null ? '' : formatNumber(constant.own, 12)))
/** The field's text while it is typed in, also when that is no override: `2.` is on its way to `2.5`. */
const typing = ref<string>()
const shown = computed(() => typing.value ?? typed.value ?? own.value)

function set(text?: string): void {
  const others = draft.value.form.set.filter(([name]) => name !== constant.name)
  changeForm({ set: text === undefined ? others : [...others, [constant.name, text]] })
}

function enter(text = ''): void {
  typing.value = text
  const value = parseNumber(text)
  set(value === undefined || value === constant.own || value === parseNumber(own.value) ? undefined : text)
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
      @update:model-value="enter"
      @blur="typing = undefined"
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
  min-width: 96px;
  max-width: 100%;
}

/* Only the name decides the width. */
.parameter :deep(:is(.input, .problem)),
p {
  width: 0;
  min-width: 100%;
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
