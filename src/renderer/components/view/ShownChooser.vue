<script setup lang="ts">
import { Plus, X } from '@lucide/vue'
import { ref, useId } from 'vue'
import { MOST_SHOWN } from '../../../shared/view/view.ts'

const { shown } = defineProps<{ shown: string[]; names: string[] }>()
const emit = defineEmits<{ change: [shown: string[]] }>()
const typed = ref('')
const list = useId()

function add(): void {
  const text = typed.value.trim()
  if (text !== '' && !shown.includes(text)) emit('change', [...shown, text])
  typed.value = ''
}

const remove = (name: string): void =>
  emit(
    'change',
    shown.filter((other) => other !== name),
  )
</script>

<template>
  <form class="row wrap" aria-label="What is shown" @submit.prevent="add">
    <button
      v-for="name in shown"
      :key="name"
      type="button"
      class="button code"
      :aria-label="`Stop showing ${name}`"
      :title="shown.length > 1 ? `Stop showing ${name}` : 'Show something else first'"
      :disabled="shown.length === 1"
      @click="remove(name)"
    >
      <span class="truncate">{{ name }}</span> <X />
    </button>
    <template v-if="shown.length < MOST_SHOWN">
      <input
        v-model="typed"
        class="input"
        :list="list"
        aria-label="A name or an expression to show"
        placeholder="A name or an expression"
        maxlength="1000"
        spellcheck="false"
        autocomplete="off"
      />
      <datalist :id="list">
        <option v-for="name in names.filter((one) => !shown.includes(one))" :key="name" :value="name" />
      </datalist>
      <button type="submit" class="button" :disabled="typed.trim() === ''"><Plus /> Show</button>
    </template>
  </form>
</template>

<style scoped>
.input {
  width: 200px;
}
.code {
  max-width: 240px;
  font-family: var(--font-code);
}
</style>
