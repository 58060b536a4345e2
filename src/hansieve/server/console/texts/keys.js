// Keys, tenants and webhooks.

export default {
  "page.keys": ["Keys", "密钥"],
  "page.keys.help": ["Who may call the service, and what they may do.", "管理调用方及其权限。"],

  "keys.new": ["New key", "新建密钥"],
  "keys.name.help": ["Who or what will use it. History shows this name.", "填写使用者或用途，会显示在操作历史中。"],
  "keys.tenant.help": ["A new name starts a new tenant.", "填写新名称即可创建租户。"],
  "keys.created": ["Your new key", "密钥已创建"],
  "keys.once": ["Copy it now. It cannot be shown again.", "密钥只显示这一次，请立即复制保存。"],
  "keys.prefix": ["Starts with", "前缀"],
  "keys.mine": ["You", "当前"],
  "keys.active": ["Active", "有效"],
  "keys.revoked": ["Revoked", "已吊销"],
  "keys.revoke": ["Revoke the key {name}?", "吊销密钥 {name}？"],
  "keys.revoke.help": ["Calls with it will be refused.", "使用该密钥的请求将被拒绝。"],
  "keys.revoke.mine": ["You are signed in with this key, and will be signed out.", "这是当前登录所用的密钥，吊销后将退出登录。"],
};
