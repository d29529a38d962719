<script setup lang="ts">
import { FileOutput, FileText } from '@lucide/vue'
import { useRoute } from 'vue-router'
import { useExchange } from '../../composables/useExchange.ts'
import { declareSubject, type Subject } from '../../composables/useSubject.ts'
import { viewIn } from '../../lib/view-address.ts'
import ActionMenu, { type MenuAction } from '../ui/ActionMenu.vue'

const { subject } = defineProps<{ subject: Subject; more: MenuAction[] }>()
const { report, exportSubject } = useExchange()
const exporting = { label: 'Export for another archive', icon: FileOutput, run: () => exportSubject(subject) }
const route = useRoute()
const asSeen = (): Subject => ({ ...subject, view: viewIn(route.query) })
declareSubject(asSeen)
</script>

<template>
  <button type="button" class="button" @click="report(asSeen())"><FileText /> Report…</button>
  <ActionMenu label="More actions" :actions="[exporting, ...more]" />
</template>
