// The console's language: its texts, numbers and times.

import { TEXTS } from "./texts/all.js";

export const isChinese = () => (localStorage.getItem("hansieve.language") ?? navigator.language).startsWith("zh");
export const locale = () => (isChinese() ? "zh-CN" : "en");
export const switchLanguage = () => localStorage.setItem("hansieve.language", isChinese() ? "en" : "zh");

export const number = (value) => value.toLocaleString(locale());

export const joined = (items) => items.join(isChinese() ? "、" : ", ");

const shown = (value) => (typeof value === "number" ? number(value) : Array.isArray(value) ? joined(value) : value);

export function format(template, values) {
  return template.replace(/\{(\w+)\}/g, (_, name) => shown(values[name]));
}

export const hasText = (key) => Object.hasOwn(TEXTS, key);
export const t = (key, values = {}) => format(TEXTS[key][isChinese() ? 1 : 0], values);
export const placeholders = (key) => [...TEXTS[key][0].matchAll(/\{(\w+)\}/g)].map(([, name]) => name);

/** The text for one of the server's names, or that name if the console has none for it. */
export const term = (group, name) => (hasText(`${group}.${name}`) ? t(`${group}.${name}`) : name);

export const DAY = { month: "short", day: "numeric" };
export const CLOCK = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };

export function time(iso, parts) {
  const date = new Date(iso);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleString(locale(), parts ?? { year, ...DAY, ...CLOCK });
}
