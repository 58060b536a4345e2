// Lists, with their rules and allowed phrases.

export default {
  "page.lists": ["Lists", "词库"],
  "page.lists.help": ["Rules and allowed phrases. An edit applies at once.", "管理词条和白名单，修改即时生效。"],

  "lists.new": ["New list", "新建词库"],
  "lists.empty": ["No lists yet", "还没有词库"],
  "lists.rules": ["Rules", "词条"],
  "lists.phrases": ["Allowed phrases", "白名单"],
  "lists.inherited": ["Shared and read-only. Your own list of the same name is layered over it.", "共享词库，只读。本租户的同名词库会叠加在它之上。"],
  "lists.layer": ["Add your own", "新建同名词库"],
  "lists.delete": ["Delete the list {name}?", "删除词库 {name}？"],
  "lists.delete.help": ["Its rules and allowed phrases stop applying at once. You can undo this from History.", "其中的词条和白名单会立即失效，可在操作历史中撤销。"],
  "rules.search": ["Search rules", "搜索词条"],
  "rules.settings": ["Other settings", "其他设置"],
  "rules.add": ["Add rules", "添加词条"],
  "rules.add.help": ["One word a line. A word that is already listed gets these settings.", "每行一个。已有的词条会改用下面的设置。"],
  "rules.added": ["Rules added: {added}. Replaced: {replaced}.", "新增 {added} 条，覆盖 {replaced} 条"],
  "rules.edit": ["Edit rule", "编辑词条"],
  "rules.policyProfile": ["As the policy says", "跟随策略"],
  "rules.empty": ["No rules yet", "还没有词条"],
  "rules.empty.help": ["Add a few words, or import a file.", "可以手动添加，也可以从文件导入。"],
  "phrases.search": ["Search phrases", "搜索白名单"],
  "phrases.add": ["Add phrases", "添加白名单"],
  "phrases.lines": ["Phrases, one a line", "短语，每行一个"],
  "phrases.help": ["A hit that lies wholly inside an allowed phrase is cleared.", "完全落在白名单短语内的命中会被放行。"],
  "phrases.empty": ["No allowed phrases yet", "还没有白名单"],
};
