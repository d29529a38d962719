<script setup lang="ts">
import { useId } from 'vue'

defineOptions({ inheritAttrs: false })
defineProps<{ label: string; problem?: string | null; wide?: boolean; code?: boolean }>()
const text = defineModel<string>()
const id = useId()
</script>

<template>
  <div class="field" :class="{ wide }">
    <label class="label truncate" :for="id" :title="label">{{ label }}</label>
    <input
      :id="id"
      v-model="text"
      v-bind="$attrs"
      class="input"
      :class="{ code }"
      spellcheck="false"
      autocomplete="off"
      :aria-invalid="!!problem"
      :aria-describedby="problem ? `${id}-problem` : undefined"
    />
    <span v-if="problem" :id="`${id}-problem`" class="small problem">{{ problem }}</span>
  </div>
</template>
