// Policies.

export default {
  "page.policies": ["Policies", "策略"],
  "page.policies.help": ["Which lists apply to a kind of text, and how strictly.", "为不同场景选择词库、匹配模式和动作。"],

  "policies.new": ["New policy", "新建策略"],
  "policies.edit": ["Edit policy", "编辑策略"],
  "policies.empty": ["No policies yet", "还没有策略"],
  "policies.taken": ["A policy already has this name.", "已有同名策略。"],
  "policies.inherited": ["This policy is shared. Saving makes your tenant's own copy.", "这是共享策略，保存后会生成本租户的副本。"],
  "policies.detect": ["Contact details", "联系方式识别"],
  "policies.actions": ["Actions by category", "按分类指定动作"],
  "policies.addAction": ["Add a category", "添加分类"],
  "policies.delete": ["Delete the policy {name}?", "删除策略 {name}？"],
  "policies.delete.help": ["Checks that name it will fail, unless a shared policy has that name.", "如果没有同名的共享策略，使用该策略的检测请求将会失败。"],
};
